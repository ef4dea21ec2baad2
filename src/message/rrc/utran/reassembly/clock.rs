//! Notices another cell by its system frame number, in an input that does not name the carrier.

use std::time::Duration;

/// The system frame number starts again after this many frames.
const CYCLE: u16 = 4096;
const FRAME_MILLISECONDS: u128 = 10;
/// The longest repetition period.
pub(super) const CYCLE_TIME: Duration = Duration::from_millis(40_960);

/// Times that follow the frame numbers this closely, in frames, are real ones.
const IN_STEP: u16 = 2;
/// The most that a modem's log is taken to lag, in frames.
const MOST_LAG: u16 = 100;

#[derive(Debug, Default)]
pub(super) struct Clock {
    last: Option<(u16, Duration)>,
    /// Whether the times have been seen to follow the frame numbers. Made-up ones prove nothing.
    is_in_step: bool,
}

/// How many frames lie between two frame numbers.
pub(super) fn frames_between(earlier: u16, later: u16) -> u16 {
    later.wrapping_sub(earlier) % CYCLE
}

impl Clock {
    /// Notes a transport block, and returns whether its frame number cannot be of the same cell.
    pub(super) fn jumps(&mut self, sfn: u16, time: Duration) -> bool {
        let last = self.last.replace((sfn, time));
        let Some((last_sfn, last_time)) = last.filter(|&(_, last_time)| last_time < time) else {
            return false;
        };
        let elapsed = (time - last_time).as_millis() / FRAME_MILLISECONDS % u128::from(CYCLE);
        let expected = last_sfn + elapsed as u16;
        let drift = frames_between(expected, sfn).min(frames_between(sfn, expected));
        let jumps = self.is_in_step && drift > MOST_LAG;
        self.is_in_step = !jumps && (self.is_in_step || drift <= IN_STEP);
        jumps
    }
}
