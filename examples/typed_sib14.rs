//! A typed SIB14 built, encoded and read back with its spans: `cargo run --example typed_sib14`.

use cellbar::Channel;
use cellbar::typed::Typed;
use cellbar::typed::lte::{
    EABConfigR11, EABConfigR11EabCategoryR11 as Category, SystemInformationBlockType14R11 as Sib14,
    SystemInformationBlockType14R11EabParamR11 as Parameters,
};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // Bar roaming devices of classes 3 and 4. The leftmost bit is class 0.
    let bitmap = (0..10).map(|class| class == 3 || class == 4).collect();
    let config = EABConfigR11::new(Category::b, bitmap);
    let sib14 = Sib14::new(Some(Parameters::eab_Common_r11(config)), None);

    let bytes = sib14.encode()?;
    println!("{bytes:02x?}");

    let tree = cellbar::decode(Channel::LteSib14, &bytes)?;
    for field in tree.fields() {
        let meaning = field.meaning().unwrap_or(field.value().to_string());
        println!("bits {:?}: {} ({meaning})", field.span(), field.name());
    }
    assert_eq!(Sib14::read(tree.root())?, sib14);
    Ok(())
}
