//! The records as Prolog facts.

use std::fmt::{Debug, Write as _};

use anyhow::Result;

use super::record::Test;
use super::{ArgEffect, ArgRole, BuiltinType, Description, Record};

/// `record(Name, Arity, Property)`, with the names of the analyser's types in lower case.
pub fn of_records<'a>(records: impl Iterator<Item = &'a Record>) -> Result<String> {
    let mut facts = String::new();
    for record in records {
        let effects = record.effects().iter().map(|effect| match effect {
            ArgEffect::Goal(_) => term(ArgEffect::Havoc),
            _ => term(effect),
        });
        let types = record.types().iter().map(|types| {
            let (success, fresh) = (type_term(types.success), type_term(types.fresh));
            format!(
                "type({success}, {fresh}, {}, {})",
                term(types.same_as),
                types.raises
            )
        });
        let roles = record.roles().iter().map(|role| match role {
            ArgRole::Options(_) => "options".to_owned(),
            _ => term(role),
        });
        let mut properties = vec![
            format!("effects({})", list(effects)),
            format!("needs({})", term(record.needs())),
            format!("types({})", list(types)),
            format!("roles({})", list(roles)),
        ];
        properties.extend(record.modes().iter().enumerate().map(|(at, mode)| {
            let bounds = [mode.may_fail, mode.enumerates, mode.may_leave_choice];
            format!("mode({at}, {}, {bounds:?})", term(&mode.given))
        }));
        properties.extend(record.test.map(|test| match test {
            Test::Values(orders) | Test::Order(orders) => {
                let holds = [orders.less, orders.equal, orders.greater];
                format!("test({}, {holds:?})", term(test).split('(').next().unwrap())
            }
            _ => format!("test({}, [])", term(test)),
        }));
        properties.extend(record.traits.iter_names().map(|it| it.0.to_lowercase()));
        if record.description == Description::Signature {
            properties.push("signature".to_owned());
        }
        let (name, arity) = (record.name.escape_default(), record.arity());
        for property in properties {
            writeln!(facts, "record('{name}', {arity}, {property}).")?;
        }
    }
    Ok(facts)
}

fn term(value: impl Debug) -> String {
    format!("{value:?}").to_lowercase()
}

fn list(members: impl Iterator<Item = String>) -> String {
    format!("[{}]", members.collect::<Vec<_>>().join(", "))
}

fn type_term(known: BuiltinType) -> String {
    term(known).replace('"', "'")
}
