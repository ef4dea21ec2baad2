//! Turns the modules in `asn1/` into wire tables, typed views and rasn types.

#[path = "../src/codec/tree/name_hash.rs"]
mod name_hash;
mod schema;
mod tables;
mod typed;
mod views;

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

use schema::Schema;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// One namespace of ASN.1 types.
struct Unit {
    name: &'static str,
    /// Its folders in `asn1/`.
    folders: &'static [&'static str],
    /// The types that are decoded on their own, beyond those that no other type refers to.
    bare: &'static [&'static str],
    /// The messages that make up most of a capture. Each type in them gets a reader of its own, which is
    /// faster than the common one but takes long to compile.
    frequent: &'static [&'static str],
    /// Public rasn modules: each holds these types and all that they refer to.
    typed: &'static [(&'static str, &'static [&'static str])],
}

const UNITS: &[Unit] = &[
    Unit {
        name: "eutra",
        folders: &["lte", "nbiot"],
        bare: &[
            "SystemInformationBlockType1",
            "SystemInformationBlockType2",
            "SystemInformationBlockType14-r11",
        ],
        frequent: &["BCCH-BCH-Message", "BCCH-DL-SCH-Message", "PCCH-Message"],
        typed: &[
            (
                "lte",
                &[
                    "AC-BarringInfo",
                    "AC-BarringPerPLMN-List-r12",
                    "ACDC-BarringForCommon-r13",
                    "ACDC-BarringPerPLMN-List-r13",
                    "SystemInformationBlockType14-r11",
                    "SystemInformationBlockType25-r15",
                ],
            ),
            ("nbiot", &["SystemInformationBlockType14-NB-r13"]),
        ],
    },
    Unit {
        name: "nr",
        folders: &["nr"],
        bare: &["SIB1"],
        frequent: &[],
        typed: &[("nr", &["UAC-BarringInfo"])],
    },
    Unit {
        name: "utran",
        folders: &["utran"],
        bare: &["Undescribed"],
        frequent: &[],
        typed: &[(
            "utran",
            &[
                "CellAccessRestriction",
                "DomainSpecificAccessRestrictionForSharedNetwork-v670ext",
                "PagingPermissionWithAccessControlForSharedNetwork",
                "SysInfoType21",
            ],
        )],
    },
];

/// What the feature `lte-messages` adds to the module `lte`. The names of these types, and of all that
/// they refer to, are public, so the ASN.1 modules must keep them.
const LTE_MESSAGES: &[&str] = &[
    "SystemInformationBlockType1",
    "SystemInformationBlockType2",
    "Paging",
    "RRCConnectionReject",
];

fn main() -> Result<()> {
    println!("cargo::rerun-if-changed=asn1");
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let write =
        |name: &str, code: proc_macro2::TokenStream| fs::write(out.join(name), code.to_string());
    for unit in UNITS {
        let schema = Schema::read(unit.folders)?;
        write(
            &format!("{}_tables.rs", unit.name),
            tables::generate(&schema, unit.bare, unit.frequent)?,
        )?;
        write(&format!("{}_views.rs", unit.name), views::generate(&schema)?)?;
        for (module, roots) in unit.typed {
            let mut roots = roots.to_vec();
            if cfg!(feature = "lte-messages") && *module == "lte" {
                roots.extend(LTE_MESSAGES);
            }
            write(&format!("{module}_typed.rs"), typed::public(&schema, &roots)?)?;
        }
        if cfg!(feature = "_rasn-reference") && unit.name == "eutra" {
            let code = typed::plain(&schema, &["BCCH-DL-SCH-Message"])?;
            fs::write(out.join("bcch_reference.rs"), code)?;
        }
    }
    Ok(())
}
