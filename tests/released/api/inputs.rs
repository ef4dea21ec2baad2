//! The items of `capture` and `fixture`.

use cellbar::*;

use super::*;

implements!(capture::Error: Display + Eq + From<io::Error> + Plain + std::error::Error);
fn capture_error_cause(it: &capture::Error) -> &'static str { capture::Error::cause(it) }
fn capture_error_is_fatal(it: &capture::Error) -> bool { capture::Error::is_fatal(it) }

implements!(capture::Group: Eq + Plain);
fields!(capture::Group { name: String, count: u64, unsupported: bool } ..);

implements!(capture::JsonError: Display + Eq + Plain + std::error::Error);
fields!(capture::JsonError { line: usize, message: String, fatal: bool } ..);

implements!(capture::JsonReader<io::Empty>: Iterator + Send + Sync);
fn capture_json_reader_new<R: io::BufRead>(input: R) -> capture::JsonReader<R> { capture::JsonReader::new(input) }

implements!(capture::Options: Clone + Debug + Default + Send + Sync);
fields!(capture::Options { channel: Option<Channel> } ..);

implements!(capture::PcapWriter<io::Empty>: Debug + Send + Sync);
fn capture_pcap_writer_new<W: io::Write>(sink: W) -> Result<capture::PcapWriter<W>, capture::Error> {
    capture::PcapWriter::new(sink) }
fn capture_pcap_writer_write<W: io::Write>(it: &mut capture::PcapWriter<W>, frame: &Frame) -> Result<(), capture::Error>
    { capture::PcapWriter::write(it, frame) }
fn capture_pcap_writer_finish<W: io::Write>(it: capture::PcapWriter<W>) -> Result<W, capture::Error> {
    capture::PcapWriter::finish(it) }

implements!(capture::Reader<io::Empty>: Debug + FusedIterator + Iterator + Send + Sync);
fn capture_reader_new<R: io::Read>(source: R, options: capture::Options) -> Result<capture::Reader<R>, capture::Error> {
    capture::Reader::new(source, options) }
fn capture_reader_summary<'s, R>(it: &'s capture::Reader<R>) -> &'s capture::Summary { capture::Reader::summary(it) }

implements!(capture::Summary: Clone + Debug + Send + Sync);
fields!(capture::Summary { format: &'static str, is_capture: bool, read: u64, frames: u64, unrelated: u64, failed: u64 }
    ..);
fn capture_summary_unrelated_groups(it: &capture::Summary) -> Vec<capture::Group> {
    capture::Summary::unrelated_groups(it) }
fn capture_summary_failed_groups(it: &capture::Summary) -> Vec<capture::Group> { capture::Summary::failed_groups(it) }

fn call_capture_looks_like_literal(text: &str) -> bool { capture::looks_like_literal(text) }

fn call_capture_parse_literal(text: &str, channel: Option<Channel>) -> Result<Frame, capture::Error> {
    capture::parse_literal(text, channel) }

implements!(fixture::Failure: Display + Plain + Serialize);
fields!(fixture::Failure { line: usize, step: usize, step_title: Option<String>, time: Duration, subject: String,
    expected: String, actual: String, verdict: Option<Verdict> } ..);

implements!(fixture::Fixture: Clone + Debug + Send + Sync);
const _: usize = fixture::Fixture::MAX_INPUT;
fn fixture_fixture_parse(bytes: &[u8]) -> Result<fixture::Fixture, fixture::FixtureError> {
    fixture::Fixture::parse(bytes) }
fn fixture_fixture_load(path: impl AsRef<Path>) -> Result<fixture::Fixture, fixture::FixtureError> {
    fixture::Fixture::load(path) }
fn fixture_fixture_run(it: &fixture::Fixture) -> Result<Vec<fixture::Report>, fixture::FixtureError> {
    fixture::Fixture::run(it) }

implements!(fixture::FixtureError: Display + Eq + Plain + Serialize + std::error::Error);
fn fixture_fixture_error_line(it: &fixture::FixtureError) -> Option<usize> { fixture::FixtureError::line(it) }
fn fixture_fixture_error_is_profile(it: &fixture::FixtureError) -> bool { fixture::FixtureError::is_profile(it) }

implements!(fixture::Report: Plain + Serialize);
fields!(fixture::Report { title: Option<String>, each: Option<usize>, failures: Vec<fixture::Failure>, warnings:
    Vec<String> } ..);
fn fixture_report_passed(it: &fixture::Report) -> bool { fixture::Report::passed(it) }
