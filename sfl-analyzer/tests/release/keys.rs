//! The shape of a JSON value.

use std::collections::BTreeSet;

use serde_json::Value;

/// Each path into the value with the type at its end, as `.runs[].facts integer`.
pub fn of(value: &Value) -> BTreeSet<String> {
    let mut keys = BTreeSet::new();
    let mut pending = vec![(String::new(), value)];
    while let Some((path, value)) = pending.pop() {
        let kind = match value {
            Value::Object(map) => {
                pending.extend(map.iter().map(|(key, own)| (format!("{path}.{key}"), own)));
                "object"
            }
            Value::Array(items) => {
                pending.extend(items.iter().map(|item| (format!("{path}[]"), item)));
                "array"
            }
            Value::Number(number) if number.is_f64() => "float",
            Value::Number(_) => "integer",
            Value::String(_) => "string",
            Value::Bool(_) => "boolean",
            Value::Null => "null",
        };
        keys.insert(format!("{path} {kind}"));
    }
    keys
}

/// Asserts that `whole` is `part`, but for further keys and further items at the end of a list.
pub fn assert_holds(whole: &Value, part: &Value) {
    match part {
        Value::Object(map) => {
            assert!(whole.is_object(), "{whole} is not {part}");
            map.iter()
                .for_each(|(key, value)| assert_holds(&whole[key], value));
        }
        Value::Array(items) => {
            assert!(whole.is_array(), "{whole} is not {part}");
            (items.iter().enumerate()).for_each(|(at, item)| assert_holds(&whole[at], item));
        }
        _ => assert_eq!(whole, part),
    }
}
