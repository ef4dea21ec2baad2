//! Takes in a message of the radio interface: a broadcast, a paging, or RRC on a connection.

use super::Monitor;
use crate::barring::{CellId, Effect, Heard, Update, rules, signalling};
use crate::base::channel::{Channel, Radio};
use crate::codec::tree::watch_cuts;
use crate::message::Record;
use crate::timeline::attribution::Carrier;

/// Whether a message that did not decode is system information that is only cut short. What it lacks is
/// then a missing fact for the rules. One that should name its cell must at least get that far.
pub(super) fn is_usable_though_cut(record: &Record) -> bool {
    let (tree, channel) = (&record.tree, record.frame.channel);
    let is_broadcast = channel.is_system_information();
    is_broadcast && tree.is_cut_short() && tree.fields().next().is_some() && {
        let (identity, unread) = watch_cuts(|| rules(channel.radio()).identify(tree));
        identity.is_some() || unread.is_none()
    }
}

pub(super) fn observe(monitor: &mut Monitor, record: &Record) {
    let channel = record.frame.channel;
    let identity = rules(channel.radio()).identify(&record.tree);
    let carrier = monitor.attribution.carrier_of(&record.frame);
    let previous = monitor.attribution.cell_on(carrier);
    let was_unnamed = previous.is_some_and(|cell| monitor.cells[cell].id.is_none());
    let cell = match identity {
        Some((_, id)) => cell_named(monitor, carrier.family, id, previous),
        None => cell_of_connection(monitor, channel, carrier)
            .or(previous)
            .unwrap_or_else(|| monitor.cells.add()),
    };
    monitor.attribution.hear(cell, carrier);
    let state = &mut monitor.cells[cell];
    (state.frequency, state.physical_cell) = (carrier.frequency, carrier.physical_cell);
    if identity.is_some() {
        move_early_messages(monitor, previous, cell);
    }
    let is_early = monitor.early_messages.note(cell, &monitor.cells[cell], record, monitor.now);
    let is_signalling = channel.is_for_one_device() || channel.is_common_control();
    if is_signalling {
        monitor.changing_device(|monitor| signal(monitor, cell, record));
    }
    let effect = apply(monitor, cell, record, identity.map(|(radio, _)| radio));
    if (effect.is_relevant || (is_signalling && channel.is_uplink())) && !is_early {
        monitor.early_messages.clear();
    }
    let is_reselection = identity.is_some() && (was_unnamed || monitor.serving != Some(cell));
    if effect.has_started_timer || is_reselection {
        monitor.camp_on(cell);
    }
}

/// A dedicated message belongs to the cell of its connection, even if the device has meanwhile read
/// another cell's name on the same carrier.
fn cell_of_connection(monitor: &Monitor, channel: Channel, carrier: Carrier) -> Option<usize> {
    let connection = &monitor.device.connection;
    let location = connection.location.as_ref().filter(|_| channel.is_for_one_device())?;
    let state = &monitor.cells[location.cell];
    let own = Carrier {
        family: location.radio.family(),
        frequency: state.frequency,
        physical_cell: state.physical_cell,
    };
    (own == carrier && connection.has_rrc && connection.awaits_answer(monitor.now))
        .then_some(location.cell)
}

/// Applies a message of the device's connection to the device.
fn signal(monitor: &mut Monitor, cell: usize, record: &Record) {
    let radio = record.frame.channel.radio();
    if monitor.cells[cell].broadcasts.is_empty() {
        let channel_radio = (!rules(radio).concerns_both_broadcasts(&record.tree)).then_some(radio);
        monitor.cells[cell].broadcasts_for(radio, channel_radio, false);
    }
    let heard = Heard { record, location: &monitor.location(cell), now: monitor.now };
    match rules(radio).request(&record.tree) {
        Some(request) => signalling::hear_rrc_request(&mut monitor.device, heard, &request),
        None => signalling::hear_rrc(&mut monitor.device, heard),
    }
}

/// The number of a cell that has named itself. If the `previous` cell on its carrier has no name, that was
/// this cell all along.
fn cell_named(monitor: &mut Monitor, family: Radio, id: CellId, previous: Option<usize>) -> usize {
    if let Some(same) = previous.filter(|&cell| monitor.cells[cell].id == Some(id)) {
        return same;
    }
    // An AT line may have named it already, without its network.
    let is_named_by_modem =
        |cell: &usize| monitor.cells[*cell].id.is_some_and(|known| known.plmn.is_none());
    let known = monitor.attribution.cell_named(family, id);
    let known = known.or_else(|| {
        monitor.attribution.cell_with_identity(family, id.identity).filter(is_named_by_modem)
    });
    let unnamed = previous.filter(|&cell| monitor.cells[cell].id.is_none());
    let cell = known.or(unnamed).unwrap_or_else(|| monitor.cells.add());
    if monitor.cells[cell].id.replace(id) != Some(id) {
        monitor.attribution.name(cell, family, id);
    }
    if let Some(unnamed) = unnamed.filter(|&unnamed| unnamed != cell) {
        let broadcasts = std::mem::take(&mut monitor.cells[unnamed].broadcasts);
        monitor.cells[cell].adopt(broadcasts);
        monitor.mark_changed(unnamed);
        monitor.mark_changed(cell);
        let location = monitor.location(cell);
        monitor.changing_device(|monitor| monitor.device.locate(unnamed, &location));
        monitor.serving = monitor.serving.filter(|&serving| serving != unnamed);
    }
    cell
}

/// The cell `named` has named itself on the carrier where the cell `previous` was.
fn move_early_messages(monitor: &mut Monitor, previous: Option<usize>, named: usize) {
    let Some(early) = monitor.early_messages.take_for(named, previous, monitor.now) else {
        return;
    };
    monitor.cells[early.cell].broadcasts = early.before;
    monitor.mark_changed(early.cell);
    for (_, record) in &early.records {
        apply(monitor, named, record, None);
    }
}

/// Applies a message by the rules of its radio. If it names its cell, `shown_as` is that cell's radio.
fn apply(monitor: &mut Monitor, cell: usize, record: &Record, shown_as: Option<Radio>) -> Effect {
    let radio = record.frame.channel.radio();
    let rules = rules(radio);
    let channel_radio = (!rules.concerns_both_broadcasts(&record.tree)).then_some(radio);
    let mut effect = Effect::default();
    monitor.messages += 1;
    let state = &mut monitor.cells[cell];
    state.heard = monitor.now;
    // A message for both broadcasts does not change which of them was heard last.
    let last = state.last_broadcast();
    let positions = state.broadcasts_for(radio, channel_radio, shown_as.is_some());
    let last = if positions.contains(&last) { last } else { positions.start };
    for broadcast in &mut state.broadcasts[positions] {
        broadcast.seen = monitor.messages;
        broadcast.radio = shown_as.unwrap_or(broadcast.radio);
        let (sysinfo, device) = (&mut broadcast.sysinfo, &mut monitor.device);
        rules.apply(&mut Update {
            record,
            now: monitor.now,
            cell,
            sysinfo,
            device,
            effect: &mut effect,
        });
    }
    monitor.messages += 1;
    state.broadcasts[last].seen = monitor.messages;
    monitor.last_heard = Some((cell, last));
    if effect.has_changed {
        monitor.mark_changed(cell);
    }
    effect
}
