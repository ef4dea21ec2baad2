//! The feature `lte-messages` makes its types from `asn1/`, so an edit there could rename what programs use.

/// Each line has a released type, and then its fields or its variants other than spares.
const RELEASED: &str = include_str!("../released/lte_messages.txt");
const GENERATED: &str = include_str!(concat!(env!("OUT_DIR"), "/lte_typed.rs"));

#[test]
fn the_released_types_keep_their_names_and_members() {
    let definitions: Vec<Vec<&str>> = GENERATED
        .split("pub struct ")
        .flat_map(|text| text.split("pub enum "))
        .map(|text| text.split_whitespace().take_while(|word| *word != "impl").collect())
        .collect();
    for line in RELEASED.lines() {
        let names: Vec<&str> = line.split(' ').collect();
        let words = definitions.iter().find(|words| words.first() == names.first());
        let words = words.unwrap_or_else(|| panic!("the type {} is gone", names[0]));
        for member in &names[1..] {
            assert!(words.contains(member), "{} has lost {member}", names[0]);
        }
    }
}
