//! NAS messages and the RRC messages that carry them, and the rules on what they say.
#![no_main]

use cellbar::Channel;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let is_dedicated = |channel: &Channel| {
        ["nas-", "dcch", "dtap"].iter().any(|part| channel.name().contains(part))
    };
    cellbar_fuzz::messages_on(&Channel::all().filter(is_dedicated).collect::<Vec<_>>(), input);
});
