//! Decoded text that is cut short, abridged or misspelt. Nothing is made up, and nothing vanishes.

use cellbar::{Record, Value};

use super::{SAMPLES, invariants};
use crate::Run;

fn only_record(text: &str) -> Record {
    let mut records = invariants::check(text);
    assert_eq!(records.len(), 1, "{text}");
    records.remove(0)
}

fn values(record: &Record) -> Vec<String> {
    let leaves = record
        .tree
        .fields()
        .filter(|field| !matches!(field.value(), Value::Sequence | Value::List | Value::Choice));
    leaves.map(|field| format!("{} {}", field.path(), field.value())).collect()
}

#[test]
fn every_start_of_a_text_gives_a_start_of_its_values() {
    for sample in SAMPLES {
        let whole = values(&only_record(sample));
        let mut lengths = Vec::new();
        for end in (0..sample.len()).step_by(1 + sample.len() / 150) {
            for record in invariants::check(&sample[..end]) {
                let found = values(&record);
                assert!(whole.starts_with(&found), "{found:?} from {}", &sample[..end]);
                assert!(found == whole || record.tree.is_cut_short(), "{}", &sample[..end]);
                lengths.push(found.len());
            }
        }
        lengths.dedup();
        assert!(lengths.len() > whole.len() / 2, "{lengths:?} from {sample}");
    }
}

#[test]
fn the_last_field_before_a_cut_counts_though_it_ends_inside_an_octet() {
    let record = only_record(SAMPLES[1].split_inclusive("cellBarred barred,").next().unwrap());
    assert!(values(&record).last().unwrap().ends_with("cellBarred barred"));
    assert!(record.tree.error().unwrap().path.ends_with("intraFreqReselection"));
}

#[test]
fn a_missing_or_misspelt_member_cuts_the_message_and_is_named() {
    for (old, new, words) in [
        ("cellBarred barred,", "", "the text lacks `cellBarred`"),
        (
            "cellBarred barred",
            "cellBared barred",
            "unknown member `cellBared`; did you mean `cellBarred`?",
        ),
        ("cellBarred barred", "cellBarred maybe", "`maybe` in place of one of barred, notBarred"),
        ("cellBarred barred", "cellBarred notBarred, cellBarred barred", "twice"),
        ("cellBarred barred", "..., cellBarred barred", "the text ends"),
    ] {
        let record = only_record(&SAMPLES[1].replace(old, new));
        let error = record.tree.error().unwrap();
        assert!(error.path.ends_with("cellBarred") && error.message.contains(words), "{error}");
    }
}

#[test]
fn a_misspelt_optional_member_is_not_taken_for_absent() {
    let text = "sib14 { eab-Parm-r11 eab-Common-r11 : { eab-Category-r11 a }, lateNonCriticalExtension '00'H, eab-PerRSRP-r15 thresh2 }";
    let run = Run::of(text.replace("sib14", "SystemInformationBlockType14-r11"));
    assert!(
        run.frames.is_empty() && run.errors[0].to_string().contains("did you mean `eab-Param-r11`"),
        "{:?}",
        run.errors
    );
}

#[test]
fn an_unknown_name_is_reported_and_the_rest_is_read() {
    let record =
        only_record(&SAMPLES[1].replace("cellBarred", "someFeature-r19 { level 3 }, cellBarred"));
    assert_eq!(values(&record), values(&only_record(SAMPLES[1])));
    let path = "message.c1.systemInformationBlockType1.cellAccessRelatedInfo.someFeature-r19";
    assert_eq!(record.frame.rebuilt.unwrap().unknown_names, [path]);
}

#[test]
fn an_illegal_value_is_an_error() {
    let run = Run::of(SAMPLES[1].replace("-70", "-7"));
    assert!(run.frames.is_empty());
    assert!(run.errors[0].to_string().contains("q-RxLevMin: expected an integer in -70..-22"));
}

#[test]
fn the_barring_part_alone_is_a_sib2_cut_short() {
    let record = only_record("ac-BarringInfo {\n  ac-BarringForEmergency TRUE\n},");
    assert_eq!(values(&record), ["ac-BarringInfo.ac-BarringForEmergency true"]);
    assert_eq!((record.tree.title().as_str(), record.tree.is_cut_short()), ("SIB2", true));
}

#[test]
fn a_barring_field_outside_any_message_is_an_error() {
    let run = Run::of(format!("{}ac-BarringFactor p00,\n", SAMPLES[1]));
    assert_eq!(run.causes(), ["a field stands outside any decoded message"]);
}
