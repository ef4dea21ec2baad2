//! The names of system information blocks.

use crate::base::channel::Channel;

/// What the channel of every whole block starts with.
const WHOLE_BLOCK: &str = "rrc.si.";

/// How each list of TS 25.331 11.3 spells a block, and how its channel does. The dummies were blocks
/// of early releases.
const SPELLINGS: [(&str, &str); 9] = [
    ("masterInformationBlock", "mib"),
    ("schedulingBlock", "sb"),
    ("sysInfoTypeSB", "sb"),
    ("sysInfoType", "sib"),
    ("systemInfoType", "sib"),
    ("systemInformationBlockType", "sib"),
    ("dummy3", "sib10"),
    ("dummy2", "sib9"),
    ("dummy", "sib8"),
];

/// The block that an identifier such as `sysInfoType3` names. `None` for `extensionType` and spares.
pub(super) fn named(identifier: &str) -> Option<Channel> {
    let respell = |&(long, short)| Some((short, identifier.strip_prefix::<&str>(long)?));
    let (kind, number) = SPELLINGS.iter().find_map(respell)?;
    Channel::all().find(|channel| {
        let name = channel.name().strip_prefix(WHOLE_BLOCK);
        name.and_then(|name| name.strip_prefix(kind)) == Some(number)
    })
}

/// `MIB`, `SB1` or `SIB5bis`.
pub(super) fn name(block: Channel) -> String {
    let name = block.name().trim_start_matches(WHOLE_BLOCK);
    let number = name.trim_start_matches(char::is_alphabetic);
    let kind = name.strip_suffix(number).unwrap_or(name);
    kind.to_uppercase() + number
}
