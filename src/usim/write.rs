//! Writes a profile as JSON or TOML, either of which reads back as an equal profile.

use serde::ser::{Serialize, SerializeStruct, Serializer};
use serde_json::Value;

use super::Profile;
use super::document::UNKNOWN;
use crate::base::Plmn;

/// The keys are those of the TOML form, with `notes` added. What is not known is null.
impl Serialize for Profile {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Profile", 12)?;
        fields.serialize_field("imsi", &self.imsi)?;
        fields.serialize_field("mnc_length", &self.hplmn.map(Plmn::mnc_length))?;
        fields.serialize_field("hplmn", &self.hplmn)?;
        fields.serialize_field("access_classes", &self.access_classes)?;
        fields.serialize_field("ehplmn", &self.ehplmn)?;
        fields.serialize_field("operator_plmns", &self.operator_plmns)?;
        fields.serialize_field("forbidden_plmns", &self.forbidden_plmns)?;
        fields.serialize_field("mps", &self.mps)?;
        fields.serialize_field("mcs", &self.mcs)?;
        fields.serialize_field("nas", &self.nas)?;
        fields.serialize_field("device", &self.device)?;
        fields.serialize_field("notes", &self.notes())?;
        fields.end()
    }
}

impl Profile {
    /// The profile as TOML with plain keys, headed by its notes as comments.
    pub fn to_toml(&self) -> String {
        let comment = |note: &String| format!("# Note: {note}\n");
        let mut toml: String = self.notes().iter().map(comment).collect();
        if !toml.is_empty() {
            toml.push('\n');
        }
        // Serializing to a value fails only for a map whose keys are not text.
        write_table(&mut toml, "", &serde_json::to_value(self).unwrap_or_default());
        toml
    }
}

/// Relies on a table's plain keys coming before its inner tables.
fn write_table(toml: &mut String, name: &str, table: &Value) {
    for (key, value) in table.as_object().into_iter().flatten() {
        let value = match value {
            _ if key == "notes" => continue,
            Value::Object(_) => {
                toml.push_str(&format!("\n[{key}]\n"));
                write_table(toml, key, value);
                continue;
            }
            Value::Null if name == "nas" => format!("\"{UNKNOWN}\""),
            Value::Null => continue,
            Value::Array(items) => {
                let items: Vec<_> = items.iter().map(Value::to_string).collect();
                format!("[{}]", items.join(", "))
            }
            plain => plain.to_string(),
        };
        toml.push_str(&format!("{key} = {value}\n"));
    }
}
