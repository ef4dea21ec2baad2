//! Ways of saving a file, damaged and oversized input, and the card's secrets.

use cellbar::Profile;

use crate::{SAMPLES, assert_errors, error, read, sample};

/// The key, the OPc and the PIN of the sample card.
const SECRETS: [&str; 3] =
    ["00112233445566778899aabbccddeeff", "0f1e2d3c4b5a69788796a5b4c3d2e1f0", "73914682"];

/// Checks all that the text can make the library say.
#[track_caller]
fn assert_discreet(text: &str) {
    let said = match Profile::parse(text.as_bytes()) {
        Ok(profile) => format!("{profile:?} {}", profile.to_toml()),
        Err(error) => format!("{error} {error:?}"),
    };
    for secret in SECRETS {
        assert!(!said.to_lowercase().contains(&secret[..8]), "{said}");
    }
}

#[test]
fn the_way_of_saving_changes_nothing() {
    for (name, text) in SAMPLES {
        let windows = text.replace('\n', "\r\n");
        let marked = format!("\u{feff}{windows}");
        let saved: [Vec<u8>; 11] = [
            format!("```text\n{text}```").into(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            marked.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
            marked.into(),
            (windows + "\u{1a}").into(),
            text.replace('\n', "\r").into(),
            text.replace(' ', "\u{a0}").replace('0', "0\u{200b}").into(),
            text.replace('\n', " \t\n\n  ").into(),
            text.trim_end().into(),
            text.bytes().map(|b| if b == b' ' { 0xa0 } else { b }).collect(),
        ];
        for (way, bytes) in saved.iter().enumerate() {
            assert_eq!(Profile::parse(bytes), Ok(read(text)), "{name}, way {way}");
        }
    }
}

#[test]
fn letter_case_and_a_code_page_change_nothing() {
    for (name, text) in
        SAMPLES.into_iter().filter(|(name, _)| !name.contains("json") && !name.contains("session"))
    {
        assert_eq!(read(&text.to_uppercase()), read(text), "{name}");
        assert_eq!(read(&text.to_lowercase()), read(text), "{name}");
        let commented = [b"# Z\xe4hler\n", text.as_bytes()].concat();
        assert_eq!(Profile::parse(&commented), Ok(read(text)), "{name}");
    }
}

#[test]
fn damage_never_causes_a_panic_or_shows_a_secret() {
    for (_, text) in SAMPLES {
        for at in (0..=text.len()).step_by(3) {
            let (start, end) = text.split_at(at);
            assert_discreet(start);
            assert_discreet(end);
            assert_discreet(&format!("{start}é{end}"));
        }
        assert_discreet(&text.replace('\n', " "));
    }
}

#[test]
fn a_secret_in_the_wrong_place_is_not_shown() {
    for secret in SECRETS {
        for pattern in [
            "ki = '@'",
            "ki = @",
            "adm1 = \"@",
            "@ = 1",
            "[@]\nx = 1",
            "@",
            "hplmn = '@'",
            "ehplmn = ['k=@']",
            "mps = '@'",
            "mnc_length = 0x@",
            "files.EF_ACC = '@'",
            "{\"opc\": \"@\"}",
            "{\"opc\": @x}",
        ] {
            assert!(Profile::parse(pattern.replace('@', secret).as_bytes()).is_err());
            assert_discreet(&pattern.replace('@', secret));
        }
    }
    assert!(error("OPc = '00'").contains("secrets are not needed"));
    assert!(SECRETS.iter().all(|key| sample("ue.conf").contains(key)));
}

#[test]
fn deep_nesting_is_a_clear_error() {
    let brackets = "[".repeat(1_000_000);
    let dotted = format!("{{{}b = ", "a.".repeat(60));
    let nested = "nested too deeply";
    for (text, words) in [
        (format!("ehplmn = {brackets}"), nested),
        (format!("ehplmn = {brackets}{}", "]".repeat(1_000_000)), "too large"),
        (format!("x = {}", "{a=".repeat(300_000)), nested),
        (format!("{}b = 1", "a.".repeat(100_000)), nested),
        (format!("x = {}1{}", dotted.repeat(60), "}".repeat(60)), nested),
        (format!("{{\"files\": {brackets}"), nested),
        (format!("select ADF.USIM/EF.ACC\nupdate_binary_decoded '{brackets}'"), "not valid JSON"),
        (brackets, "not recognised"),
    ] {
        let message = error(&text);
        assert!(message.contains(words), "{}: {message}", &text[..20]);
    }
}

#[test]
fn other_files_are_refused_plainly() {
    assert!(error(&"#".repeat(Profile::MAX_INPUT + 1)).contains("up to 16 MiB"));
    assert_errors(&[("ELF=\u{2}\0\0\0", "not text"), ("a87c00", "not recognised")]);
    assert!(!error("\"\\u001b[2J\" = 1").contains('\u{1b}'));
}
