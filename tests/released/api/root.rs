//! The items at the top of the crate.

use cellbar::*;

use super::*;

implements!(AccessClasses: BitAnd + BitOr + Copy + Default + Display + Eq + FromIterator<u8> + Hash + Not + Plain +
    Serialize);
const _: AccessClasses = AccessClasses::ORDINARY;
const _: AccessClasses = AccessClasses::SPECIAL;
const fn access_classes_from_bits(bits: u16) -> AccessClasses { AccessClasses::from_bits(bits) }
fn access_classes_only(class: u8) -> AccessClasses { AccessClasses::only(class) }
fn access_classes_contains(it: AccessClasses, class: u8) -> bool { AccessClasses::contains(it, class) }
fn access_classes_is_empty(it: AccessClasses) -> bool { AccessClasses::is_empty(it) }
fn access_classes_iter(it: AccessClasses) -> impl Iterator<Item = u8> + Clone { AccessClasses::iter(it) }

implements!(Answer: Copy + Display + Plain + Serialize);
fields!(Answer { outcome: Outcome, cause: Option<Cause>, pass_probability: Option<f64>, backoff_s: Option<[f64; 2]> }
    ..);

implements!(Attempt: Copy + DeserializeOwned + Display + Eq + FromStr + Hash + Plain + Serialize);
variants!(Attempt { Attach, LocationUpdate, MoSignalling, MoData, MoVoice, MoVideo, MoSms, MoCsfb, Emergency,
    PagingResponse, ExceptionData } ..);
const _: &[Attempt] = Attempt::ALL;
const fn attempt_name(it: Attempt) -> &'static str { Attempt::name(it) }

const _: fn(&Bits) -> &bitvec::prelude::BitSlice<u8, bitvec::prelude::Msb0> = |it| it;

implements!(Cause: Copy + DeserializeOwned + Display + Eq + FromStr + Hash + Plain + Serialize);
variants!(Cause { CellBarred, CellReserved, Unsupported, Coverage, LimitedService, Eab, Acb, Acdc, Ssac, Dsac, Ppac,
    PriorityAccess, Ab, Uac, ImplicitReject, T302, WaitTime, T3122, T3142, T3246, T3346 } ..);
const _: &[Cause] = Cause::ALL;
const fn cause_name(it: Cause) -> &'static str { Cause::name(it) }

implements!(Cell<'static>: Clone + Copy + Debug + Send + Sync);
fn cell_number<'a>(it: &Cell<'a>) -> usize { Cell::number(it) }
fn cell_radio<'a>(it: &Cell<'a>) -> Radio { Cell::radio(it) }
fn cell_id<'a>(it: &Cell<'a>) -> Option<CellId> { Cell::id(it) }
fn cell_frequency<'a>(it: &Cell<'a>) -> Option<u32> { Cell::frequency(it) }
fn cell_attempts<'a>(it: &Cell<'a>, core: Core) -> &'static [Attempt] { Cell::attempts(it, core) }
fn cell_check<'a>(it: &Cell<'a>, profile: &Profile, request: &Request) -> Verdict { Cell::check(it, profile, request) }
fn cell_who_is_barred<'a>(it: &Cell<'a>, device: &Device, request: &Request, attempts: &[Attempt]) -> WhoIsBarred {
    Cell::who_is_barred(it, device, request, attempts) }

implements!(CellId: Copy + Display + Eq + Hash + Plain + Serialize);
fields!(CellId { plmn: Option<Plmn>, area: Option<u16>, identity: u64 } ..);

implements!(Channel: Copy + DeserializeOwned + Display + Eq + FromStr + Hash + Plain + Serialize);
variants!(Channel { LteBcchBch, LteBcchDlSch, LteBcchDlSchBr, LtePcch, LteDlCcch, LteUlCcch, LteSib1, LteSib2, LteSib14,
    NbBcchBch, NbBcchBchTdd, NbBcchDlSch, NbPcch, NbDlCcch, NbUlCcch, NrBcchBch, NrBcchDlSch, NrDlCcch, NrSib1,
    UtranBcchBch, UtranPcch, UtranDlCcch, UtranMib, UtranSb1, UtranSb2, UtranSib1, UtranSib3, UtranSib21, GsmCcch,
    GsmSi3Rest, GsmSi21Rest, UtranOther(UtranBlock) } ..);
fn channel_all() -> impl Iterator<Item = Channel> + Clone { Channel::all() }
const fn channel_radio(it: Channel) -> Radio { Channel::radio(it) }
const fn channel_name(it: Channel) -> &'static str { Channel::name(it) }
const fn channel_alias(it: Channel) -> &'static str { Channel::alias(it) }

implements!(Citation: Display + Plain + Serialize);
fields!(Citation { frame: u64, message: &'static str, path: String, value: serde_json::Value, bits: Option<Range<usize>>
    } ..);
fn citation_tree<'s>(it: &'s Citation) -> &'s Tree { Citation::tree(it) }

implements!(Core: Copy + DeserializeOwned + Display + Eq + FromStr + Hash + Plain + Serialize);
variants!(Core { Epc, FiveGc } ..);
const _: &[Core] = Core::ALL;
const fn core_name(it: Core) -> &'static str { Core::name(it) }

implements!(Coverage: Copy + DeserializeOwned + Display + Eq + FromStr + Hash + Plain + Serialize);
variants!(Coverage { Normal, Enhanced } ..);
const _: &[Coverage] = Coverage::ALL;
const fn coverage_name(it: Coverage) -> &'static str { Coverage::name(it) }

implements!(DecodeError: Display + Eq + From<DecodeError> + Plain + Serialize + std::error::Error);
fields!(DecodeError { bit: usize, path: String, message: String } ..);

implements!(Decoder: Debug + Default + Send + Sync);
fn decoder_new() -> Decoder { Decoder::new() }
fn decoder_decode<'s>(it: &'s mut Decoder, frame: Frame) -> impl Iterator<Item = Record> + 's { Decoder::decode(it,
    frame) }
fn decoder_finish(it: &mut Decoder) { Decoder::finish(it) }
fn decoder_warnings<'s>(it: &'s Decoder) -> &'s [Warning] { Decoder::warnings(it) }

implements!(Device: Default + Plain + Serialize);
fields!(Device { lte_m: bool, category_0: bool, crs_muting: bool, ntn: bool, fixed_vsat: bool, mobile_vsat: bool, atg:
    bool, redcap: bool, eredcap: bool, rx_branches: Option<u8>, half_duplex: bool, xr_2rx: bool, nes: bool, iab: bool,
    power_class_dbm: i8, bands: Option<Vec<u16>>, nr_bands: Option<Vec<u16>>, coverage_enhancement: bool, ce_mode_b:
    bool, csg: bool, csg_ids: Option<Vec<u32>>, cag_ids: Vec<u32>, nid: Option<u64>, network_sharing: bool, acdc: bool,
    ssac: bool, dsac: bool, ppac: bool, csfb: bool } ..);

implements!(Domain: Copy + DeserializeOwned + Display + Eq + FromStr + Hash + Plain + Serialize);
variants!(Domain { Cs, Ps });
const _: &[Domain] = Domain::ALL;
const fn domain_name(it: Domain) -> &'static str { Domain::name(it) }

implements!(EncodeError: Display + Eq + Plain + Serialize + std::error::Error);
fields!(EncodeError { path: String, message: String } ..);

implements!(Event: Plain + Serialize);
fields!(Event { kind: EventKind, time: Duration, frame: Option<u64>, trigger: String, cell_number: usize, from:
    Option<Answer>, verdict: Verdict } ..);

implements!(EventKind: Copy + DeserializeOwned + Display + Eq + FromStr + Hash + Plain + Serialize);
variants!(EventKind { Change, Refinement, Violation } ..);
const _: &[EventKind] = EventKind::ALL;
const fn event_kind_name(it: EventKind) -> &'static str { EventKind::name(it) }

implements!(FeedError: Display + Eq + From<DecodeError> + Plain + std::error::Error);
variants!(FeedError { Decode(DecodeError), TooManyCells } ..);

implements!(Field<'static>: Clone + Copy + Debug + Send + Serialize + Sync);
fn field_meaning(it: Field<'_>) -> Option<String> { Field::meaning(it) }
fn field_name<'a>(it: Field<'a>) -> &'static str { Field::name(it) }
fn field_span<'a>(it: Field<'a>) -> Range<usize> { Field::span(it) }
fn field_value<'a>(it: Field<'a>) -> Value<'a> { Field::value(it) }
fn field_children<'a>(it: Field<'a>) -> impl Iterator<Item = Field<'a>> + Clone { Field::children(it) }
fn field_child<'a>(it: Field<'a>, name: &str) -> Option<Field<'a>> { Field::child(it, name) }
fn field_parent<'a>(it: Field<'a>) -> Option<Field<'a>> { Field::parent(it) }
fn field_path<'a>(it: Field<'a>) -> String { Field::path(it) }

implements!(Frame: Eq + Plain + Serialize);
fields!(Frame { number: u64, time: Duration, channel: Channel, bytes: Vec<u8>, frequency: Option<u32>, physical_cell:
    Option<u16>, guessed: bool, reassembled_from: Vec<u64> } ..);
fn frame_new(channel: Channel, bytes: impl Into<Vec<u8>>) -> Frame { Frame::new(channel, bytes) }
fn frame_numbered(it: Frame, number: u64) -> Frame { Frame::numbered(it, number) }
fn frame_at(it: Frame, time: Duration) -> Frame { Frame::at(it, time) }

implements!(Group: Plain + Serialize);
fields!(Group { answer: Answer, plmns: Vec<Plmn>, roaming: Vec<Roaming>, eab: Option<bool>, classes: AccessClasses,
    attempts: Vec<Attempt>, reason: String, step: Option<Step> } ..);

implements!(Monitor: Debug + Default + Send + Sync);
fn monitor_new() -> Monitor { Monitor::new() }
fn monitor_feed(it: &mut Monitor, frame: Frame) -> Result<(), FeedError> { Monitor::feed(it, frame) }
fn monitor_observe(it: &mut Monitor, record: &Record) -> Result<(), FeedError> { Monitor::observe(it, record) }
fn monitor_advance(it: &mut Monitor, time: Duration) { Monitor::advance(it, time) }
fn monitor_restart(it: &mut Monitor) { Monitor::restart(it) }
fn monitor_now(it: &Monitor) -> Duration { Monitor::now(it) }
fn monitor_cells<'s>(it: &'s Monitor) -> Vec<Cell<'s>> { Monitor::cells(it) }
fn monitor_check(it: &Monitor, profile: &Profile, request: &Request) -> Verdict { Monitor::check(it, profile, request) }

implements!(Nas: Copy + Default + Eq + Plain + Serialize);
fields!(Nas { eab: Option<bool>, eab_override: Option<bool>, low_priority: Option<bool>, exception_data: Option<bool> }
    ..);

implements!(Outcome: Copy + DeserializeOwned + Display + Eq + FromStr + Hash + Plain + Serialize);
variants!(Outcome { Allowed, Barred, Conditional, Unknown });
const _: &[Outcome] = Outcome::ALL;
const fn outcome_name(it: Outcome) -> &'static str { Outcome::name(it) }

implements!(ParseError: Display + Eq + Plain + std::error::Error);

implements!(Plmn: Copy + DeserializeOwned + Display + Eq + FromStr + Hash + Ord + PartialOrd + Plain + Serialize);
fn plmn_mcc(it: Plmn) -> u16 { Plmn::mcc(it) }
fn plmn_mnc(it: Plmn) -> u16 { Plmn::mnc(it) }
fn plmn_mnc_length(it: Plmn) -> u8 { Plmn::mnc_length(it) }

implements!(Profile: Default + FromStr + Plain + Serialize);
fields!(Profile { imsi: Option<String>, hplmn: Option<Plmn>, access_classes: Option<AccessClasses>, ehplmn: Vec<Plmn>,
    operator_plmns: Vec<Plmn>, forbidden_plmns: Vec<Plmn>, mps: bool, mcs: bool, nas: Nas, device: Device } ..);
fn profile_set_imsi(it: &mut Profile, imsi: &str, mnc_length: Option<u8>) -> Result<(), ProfileError> {
    Profile::set_imsi(it, imsi, mnc_length) }
fn profile_notes(it: &Profile) -> Vec<String> { Profile::notes(it) }
const _: usize = Profile::MAX_INPUT;
fn profile_parse(bytes: &[u8]) -> Result<Profile, ProfileError> { Profile::parse(bytes) }
fn profile_to_toml(it: &Profile) -> String { Profile::to_toml(it) }

implements!(ProfileError: Display + Eq + Plain + std::error::Error);
fn profile_error_line(it: &ProfileError) -> Option<usize> { ProfileError::line(it) }

implements!(Radio: Copy + DeserializeOwned + Display + Eq + FromStr + Hash + Plain + Serialize);
variants!(Radio { Lte, LteM, NbIot, Nr, Utran, Geran } ..);
const _: &[Radio] = Radio::ALL;
const fn radio_name(it: Radio) -> &'static str { Radio::name(it) }

implements!(Record: Clone + Debug + Send + Serialize + Sync);
fields!(Record { frame: Frame, tree: Arc<Tree> } ..);

implements!(Report: Debug + Send + Sync);
fn report_new(profile: Profile, request: Request, attempts: &[Attempt]) -> Report { Report::new(profile, request,
    attempts) }
fn report_feed(it: &mut Report, frame: Frame) -> Result<(), FeedError> { Report::feed(it, frame) }
fn report_write(it: Report, inputs: &[&str], out: impl io::Write) -> io::Result<()> { Report::write(it, inputs, out) }

implements!(Request: Plain);
fields!(Request { attempt: Attempt, plmn: Option<Plmn>, domain: Option<Domain>, rsrp: Option<f64>, rsrq: Option<f64>,
    coverage: Option<Coverage>, override_eab: bool, acdc_category: Option<u8>, access_category: Option<u8>, core: Core,
    connected: bool, via_tau: bool, mps_redirect: bool, disaster_roaming: bool, timers: Vec<Timer>, strict: bool } ..);
fn request_new(attempt: Attempt) -> Request { Request::new(attempt) }
fn request_with_attempt(it: &Request, attempt: Attempt) -> Request { Request::with_attempt(it, attempt) }

implements!(Roaming: Copy + DeserializeOwned + Display + Eq + FromStr + Hash + Plain + Serialize);
variants!(Roaming { Home, Preferred, Other });
const _: &[Roaming] = Roaming::ALL;
const fn roaming_name(it: Roaming) -> &'static str { Roaming::name(it) }

implements!(Segment<'static>: Clone + Debug + Send + Sync);
type StaticSegment = Segment<'static>;
fields!(StaticSegment { span: Range<usize>, field: Field<'static>, framing: Option<&'static str> } ..);

implements!(Status: Copy + DeserializeOwned + Display + Eq + FromStr + Hash + Plain + Serialize);
variants!(Status { Ok, Barred, Conditional, Unknown, Note } ..);
const _: &[Status] = Status::ALL;
const fn status_name(it: Status) -> &'static str { Status::name(it) }

implements!(Step: Plain + Serialize);
fields!(Step { check: &'static str, clause: &'static str, status: Status, result: String, fields: Vec<Citation>, given:
    Option<String>, caveat: Option<&'static str> } ..);

implements!(Timeline: Debug + Send + Sync);
fn timeline_new(profile: Profile, request: Request, attempts: &[Attempt]) -> Timeline { Timeline::new(profile, request,
    attempts) }
fn timeline_feed(it: &mut Timeline, frame: Frame) -> Result<(), FeedError> { Timeline::feed(it, frame) }
fn timeline_observe(it: &mut Timeline, record: &Record) -> Result<(), FeedError> { Timeline::observe(it, record) }
fn timeline_advance(it: &mut Timeline, time: Duration) { Timeline::advance(it, time) }
fn timeline_run_out(it: &mut Timeline) { Timeline::run_out(it) }
fn timeline_events(it: &mut Timeline) -> Vec<Event> { Timeline::events(it) }
fn timeline_monitor<'s>(it: &'s Timeline) -> &'s Monitor { Timeline::monitor(it) }

implements!(Timer: Copy + DeserializeOwned + Display + Eq + FromStr + Hash + Plain + Serialize);
variants!(Timer { T302, T303, T305, T306, T308, T309, T390, Tx, Ty, WaitTime, T3122, T3142, T3234, T3236, T3246, T3346 }
    ..);
const _: &[Timer] = Timer::ALL;
const fn timer_name(it: Timer) -> &'static str { Timer::name(it) }

implements!(Tree: Clone + Debug + Default + Display + Send + Serialize + Sync);
fn tree_title(it: &Tree) -> String { Tree::title(it) }
fn tree_segments<'s>(it: &'s Tree) -> Vec<Segment<'s>> { Tree::segments(it) }
fn tree_new() -> Tree { Tree::new() }
fn tree_channel(it: &Tree) -> Channel { Tree::channel(it) }
fn tree_bytes<'s>(it: &'s Tree) -> &'s [u8] { Tree::bytes(it) }
fn tree_error<'s>(it: &'s Tree) -> Option<&'s DecodeError> { Tree::error(it) }
fn tree_root<'s>(it: &'s Tree) -> Field<'s> { Tree::root(it) }
fn tree_fields<'s>(it: &'s Tree) -> impl Iterator<Item = Field<'s>> { Tree::fields(it) }
fn tree_find<'s>(it: &'s Tree, path: &str) -> Option<Field<'s>> { Tree::find(it, path) }

implements!(UtranBlock: Copy + Eq + Hash + Plain);

implements!(Value<'static>: Copy + Display + Eq + Plain);
variants!(Value { Null, Boolean(bool), Integer(i64), Enumerated(&'static str), BitString(&'static Bits),
    OctetString(&'static Bits), Sequence, List, Choice, Raw(&'static Bits) } ..);

implements!(Verdict: Display + Plain + Serialize);
fields!(Verdict { answer: Answer, attempt: Attempt, radio: Radio, cell: Option<CellId>, plmn: Option<Plmn>, domain:
    Option<Domain>, access_category: Option<u8>, reason: String, missing: Vec<&'static str>, lifts: Option<String>,
    needs: Vec<String>, steps: Vec<Step> } ..);
fn verdict_deciding_step<'s>(it: &'s Verdict) -> Option<&'s Step> { Verdict::deciding_step(it) }

implements!(Warning: Display + Eq + Plain + Serialize);
fields!(Warning { frame: u64, cause: String, message: String } ..);

implements!(WhoIsBarred: Display + Plain + Serialize);
fields!(WhoIsBarred { radio: Radio, cell: Option<CellId>, plmns: Vec<Plmn>, attempts: Vec<Attempt>, access_category:
    Option<u8>, groups: Vec<Group>, missing: Vec<&'static str> } ..);

fn call_decode(channel: Channel, bytes: &[u8]) -> Result<Tree, DecodeError> { decode(channel, bytes) }

fn call_decode_into(channel: Channel, bytes: &[u8], tree: &mut Tree) -> Result<(), DecodeError> { decode_into(channel,
    bytes, tree) }

fn call_encode(channel: Channel, value: &serde_json::Value) -> Result<Vec<u8>, EncodeError> { encode(channel, value) }
