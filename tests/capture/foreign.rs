//! Text that holds no message: one error, which names its form.

use crate::Run;

#[test]
fn a_foreign_text_gets_one_error_with_its_form() {
    for (lines, form) in [
        ("Dear all,\nmy modem does not attach.\n", "this text holds no message"),
        (
            "2024-01-02 10:00:00 INFO started (pid 12\n2024-01-02 10:00:01 INFO key=00112233\n",
            "this log holds no",
        ),
        ("[main] starting\nimsi: 001010000000003\nopc = 00112233\n", "this log holds no"),
        ("[2024-01-02 10:00:00.000] [nas] [info] UE switches state\n", "UERANSIM's log"),
        ("01/02 10:00:00.000: [mme] INFO: Attach reject\n", "a core network's log"),
        ("[RRC]   Starting\n[NR_MAC]   Frame.Slot 128.0\n", "OpenAirInterface's log"),
        ("01-02 10:00:00.000  1  2 D RILJ    : [0001]> OPERATOR\n", "Android's log"),
        ("Built in Release mode using commit 0.\nAttaching UE...\n", "srsRAN's console"),
        ("value S1AP-PDU ::= initiatingMessage : {\n  procedureCode 17\n}\n", "S1AP or NGAP"),
        (
            "sib1 =\n{\n    intra_freq_reselection = \"Allowed\";\n};\n",
            "base station's configuration",
        ),
        ("# gNB\ncu_cp:\n  amf:\n    addr: 10.0.0.1\n", "base station's configuration"),
        ("[enb]\nmcc = 001\n", "base station's configuration"),
    ] {
        let run = Run::of(lines.repeat(200));
        assert_eq!((run.frames.len(), run.errors.len()), (0, 1), "{lines}{:?}", run.errors);
        let error = run.errors[0].to_string();
        assert!(error.contains(form) && !error.contains("0011"), "{error}");
        assert!(run.errors[0].is_fatal());
    }
}

#[test]
fn prose_in_a_file_of_hex_is_still_an_error_on_its_line() {
    let run = Run::of("first line\nsecond line\nsib14 4040\n10:00:00 k = 00112233\n");
    assert_eq!((run.numbers(), run.errors.len()), (vec![3], 3));
    assert!(run.errors[1].to_string().starts_with("line 2: not hex"));
    assert_eq!(run.errors[2].to_string(), "line 4: not hex");
}

#[test]
fn an_attempt_at_hex_among_prose_keeps_its_own_error() {
    let run = Run::of("Hello all,\nthis is my message\na87c00\nThank you\n");
    assert!(
        run.errors[0].to_string().starts_with("line 3: no channel is given"),
        "{:?}",
        run.errors
    );
}
