//! Writes results as JUnit XML: a test suite for each file, and a test case for each run.

use std::io::{self, Write};
use std::time::Duration;

use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};
use quick_xml::writer::ElementWriter;

use super::case::{Case, Suite, Totals};

type Xml<'a> = Writer<&'a mut dyn Write>;

pub(super) fn write(suites: &[Suite], out: &mut dyn Write) -> io::Result<()> {
    let mut xml = Writer::new_with_indent(out, b' ', 2);
    xml.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
    group(xml.create_element("testsuites"), "cellbar", suites)
        .write_inner_content(|xml| suites.iter().try_for_each(|suite| write_suite(xml, suite)))?;
    xml.into_inner().write_all(b"\n")
}

fn write_suite(xml: &mut Xml<'_>, suite: &Suite) -> io::Result<()> {
    let element = xml.create_element("testsuite");
    let mut cases = suite.cases.iter();
    group(element, &suite.file, std::slice::from_ref(suite))
        .write_inner_content(|xml| cases.try_for_each(|case| write_case(xml, suite, case)))
        .map(drop)
}

fn write_case(xml: &mut Xml<'_>, suite: &Suite, case: &Case) -> io::Result<()> {
    let file = legal(&suite.file);
    let name = match case.title.as_str() {
        "" => file.clone(),
        title => legal(title),
    };
    let time = seconds(suite.time.div_f64(suite.cases.len() as f64));
    let element = xml.create_element("testcase").with_attributes([
        ("name", &*name),
        ("classname", &file),
        ("file", &file),
        ("time", &time),
    ]);
    let Some(fault) = &case.fault else {
        return element.write_empty().map(drop);
    };
    let write_fault = |xml: &mut Xml<'_>| {
        xml.create_element(if fault.is_error { "error" } else { "failure" })
            .with_attribute(("message", &*legal(&fault.summary)))
            .write_text_content(BytesText::new(&legal(&fault.details)))
            .map(drop)
    };
    element.write_inner_content(write_fault).map(drop)
}

/// Adds the attributes that sum up these suites.
fn group<'a, W>(
    element: ElementWriter<'a, W>,
    name: &str,
    suites: &[Suite],
) -> ElementWriter<'a, W> {
    let totals = Totals::of(suites);
    element.with_attributes([
        ("name", &*legal(name)),
        ("tests", &totals.cases.to_string()),
        ("failures", &totals.failures.to_string()),
        ("errors", &totals.errors.to_string()),
        ("time", &seconds(suites.iter().map(|it| it.time).sum())),
    ])
}

fn seconds(time: Duration) -> String {
    format!("{:.3}", time.as_secs_f64())
}

/// Replaces what XML 1.0 cannot hold even when escaped (section 2.2, production `Char`).
fn legal(text: &str) -> String {
    let is_illegal =
        |c| matches!(c, ..'\t' | '\x0b' | '\x0c' | '\x0e'..' ' | '\u{fffe}' | '\u{ffff}');
    text.replace(is_illegal, "\u{fffd}")
}
