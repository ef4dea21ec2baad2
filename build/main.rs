//! Turns the modules in `asn1/` into wire tables, typed views and rasn types.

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
    Unit { name: "nr", folders: &["nr"], bare: &["SIB1"], typed: &[("nr", &["UAC-BarringInfo"])] },
    Unit {
        name: "utran",
        folders: &["utran"],
        bare: &["Undescribed"],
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

/// Whole messages of the unit `eutra` as rasn types, for the feature `_rasn-reference` alone: a small
/// one for the tests and a large one for the benchmarks.
const REFERENCES: [(&str, &str); 2] =
    [("sib1", "SystemInformationBlockType1"), ("bcch", "BCCH-DL-SCH-Message")];

fn main() -> Result<()> {
    println!("cargo::rerun-if-changed=asn1");
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let write =
        |name: &str, code: proc_macro2::TokenStream| fs::write(out.join(name), code.to_string());
    for unit in UNITS {
        let schema = Schema::read(unit.folders)?;
        write(&format!("{}_tables.rs", unit.name), tables::generate(&schema, unit.bare)?)?;
        write(&format!("{}_views.rs", unit.name), views::generate(&schema)?)?;
        for (module, roots) in unit.typed {
            write(&format!("{module}_typed.rs"), typed::public(&schema, roots)?)?;
        }
        let wants_references = cfg!(feature = "_rasn-reference") && unit.name == "eutra";
        for (name, root) in REFERENCES.iter().filter(|_| wants_references) {
            fs::write(out.join(format!("{name}_reference.rs")), typed::plain(&schema, &[root])?)?;
        }
    }
    Ok(())
}
