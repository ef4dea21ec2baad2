//! What a MIB or a scheduling block announces (TS 25.331 8.1.1.1.5, 10.3.8).

use super::blocks;
use super::view::{
    ExtGanssSchedulingInfo, ExtSibTypeInfoSchedulingInfo, ExtSibTypeInfoSchedulingInfo2,
    ExtSibTypeInfoSchedulingInfo3, SchedulingInformation, SchedulingInformationSib,
    SchedulingInformationSibSb, SchedulingInformationSibSb2,
};
use crate::base::channel::Channel;
use crate::codec::tree::{Field, MaybeField, View};
use crate::message::rrc::meaning::number_in;

/// One block in a schedule.
#[derive(Clone, Copy)]
pub(crate) struct Entry<'a> {
    pub block: Channel,
    /// The field that names the block.
    pub name: MaybeField<'a>,
    /// Its value tag, which is not an integer if it has none.
    pub tag: MaybeField<'a>,
    /// Whether its pieces are labelled `extensionType`.
    pub(super) is_extension: bool,
    scheduling: SchedulingInformation<'a>,
}

/// When the segments of a block are sent, in frames.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Timing {
    /// SIB_REP.
    period: u16,
    /// SIB_POS of each segment, in two readings. Segments without an offset follow each other two
    /// frames apart, and live FDD cells leave out the frame of the MIB as they do so.
    positions: Vec<[u16; 2]>,
}

/// The FDD MIB is at position 0 of this period (TS 25.331 table 8.1.1).
const MIB_PERIOD: u16 = 8;

const ORDINARY: [&str; 2] =
    [SchedulingInformationSibSb::TYPE_NAME, SchedulingInformationSib::TYPE_NAME];
const EXTENSIONS: [&str; 4] = [
    ExtSibTypeInfoSchedulingInfo::TYPE_NAME,
    ExtSibTypeInfoSchedulingInfo2::TYPE_NAME,
    ExtSibTypeInfoSchedulingInfo3::TYPE_NAME,
    ExtGanssSchedulingInfo::TYPE_NAME,
];

/// The entries of all the lists of a MIB or a scheduling block.
pub(crate) fn entries<'a>(message: impl View<'a>) -> impl Iterator<Item = Entry<'a>> {
    fields(message).filter_map(entry)
}

/// The further bits that a MIB or a scheduling block gives to the value tag of `block`.
pub(crate) fn tag_extension<'a>(message: impl View<'a>, block: Channel) -> MaybeField<'a> {
    fields(message)
        .filter_map(SchedulingInformationSibSb2::cast)
        .filter_map(|entry| chosen(entry.sib_sb_type().field()?))
        .find(|tag| blocks::named(tag.name()) == Some(block))
        .map_or(MaybeField::default(), MaybeField::of)
}

fn fields<'a>(message: impl View<'a>) -> impl Iterator<Item = Field<'a>> {
    message.field().into_iter().flat_map(Field::descendants)
}

fn chosen(choice: Field<'_>) -> Option<Field<'_>> {
    choice.children().next()
}

/// Every list has the type and then the scheduling. The tag comes with the type, or else last.
fn entry(field: Field<'_>) -> Option<Entry<'_>> {
    let is_extension = EXTENSIONS.contains(&field.type_name());
    if !is_extension && !ORDINARY.contains(&field.type_name()) {
        return None;
    }
    let mut members = field.children();
    let (kind, scheduling) = (members.next()?, members.next()?);
    Some(Entry {
        block: blocks::named(chosen(kind)?.name())?,
        name: MaybeField::of(kind),
        tag: MaybeField::of(chosen(members.next().unwrap_or(kind))?),
        is_extension,
        scheduling: SchedulingInformation::of(scheduling),
    })
}

impl Entry<'_> {
    pub(super) fn timing(self) -> Option<Timing> {
        let scheduling = self.scheduling.scheduling();
        let (period, first) = period_and_position(chosen(scheduling.sib_pos().field()?)?)?;
        let mut positions = vec![[first; 2]];
        for index in 0..scheduling.seg_count().integer().unwrap_or(1) - 1 {
            // Release 12 wraps each offset, so that it can be left out.
            let offset = scheduling.sib_pos_offset_info().get(index as usize);
            let offset = number_in(offset.field().and_then(chosen).map_or(offset, MaybeField::of));
            let [plain, skipping] = *positions.last()?;
            let next = match offset {
                Some(frames) => [plain, skipping].map(|last| last + frames as u16),
                None if (skipping + 2) % MIB_PERIOD == 0 => [plain + 2, skipping + 4],
                None => [plain + 2, skipping + 2],
            };
            positions.push(next.map(|position| position % period));
        }
        Some(Timing { period, positions })
    }
}

impl Timing {
    pub(super) fn segments(&self) -> usize {
        self.positions.len()
    }

    /// Segment i is sent where SFN mod SIB_REP is SIB_POS(i).
    pub(super) fn has(&self, index: usize, sfn: u16) -> bool {
        let positions = self.positions.get(index);
        positions.is_some_and(|positions| positions.contains(&(sfn % self.period)))
    }
}

/// SIB_REP and SIB_POS in frames, from an alternative of `SIB-Pos` such as `rep64`.
pub(super) fn period_and_position(chosen: Field<'_>) -> Option<(u16, u16)> {
    let period = chosen.name().strip_prefix("rep")?.parse().ok()?;
    let position = u16::try_from(MaybeField::of(chosen).integer()? * 2).ok()?;
    Some((period, position))
}
