//! What a program may leave out, which `public-api` does not print: type parameters that have a
//! default, and the items that a trait provides.

use rustdoc_types::{Crate, GenericParamDef, GenericParamDefKind, Item, ItemEnum, Type};

use crate::paths::Paths;

pub fn lines(documented: &Crate, paths: &Paths) -> Vec<String> {
    let mut lines = Vec::new();
    for item in documented.index.values().filter(|item| item.crate_id == 0) {
        let Some(summary) = documented.paths.get(&item.id) else { continue };
        let name = paths.canonical(&summary.path.join("::"));
        let defaults = parameters(item).iter().filter_map(with_default);
        lines.extend(defaults.map(|parameter| format!("default {name}<{parameter}>")));

        if let ItemEnum::Trait(definition) = &item.inner {
            for member in definition.items.iter().filter_map(|id| documented.index.get(id)) {
                let duty = if is_provided(member) { "provided" } else { "required" };
                lines
                    .push(format!("{duty} {name}::{}", member.name.as_deref().unwrap_or_default()));
            }
        }
    }
    lines
}

fn parameters(item: &Item) -> &[GenericParamDef] {
    match &item.inner {
        ItemEnum::Struct(it) => &it.generics.params,
        ItemEnum::Enum(it) => &it.generics.params,
        ItemEnum::Trait(it) => &it.generics.params,
        ItemEnum::TypeAlias(it) => &it.generics.params,
        _ => &[],
    }
}

fn with_default(parameter: &GenericParamDef) -> Option<String> {
    let default = match &parameter.kind {
        GenericParamDefKind::Type { default, .. } => match default.as_ref()? {
            Type::Primitive(name) | Type::Generic(name) => name.clone(),
            Type::ResolvedPath(path) => path.path.clone(),
            other => format!("{other:?}"),
        },
        GenericParamDefKind::Const { default, .. } => default.clone()?,
        GenericParamDefKind::Lifetime { .. } => return None,
    };
    Some(format!("{} = {default}", parameter.name))
}

fn is_provided(member: &Item) -> bool {
    match &member.inner {
        ItemEnum::Function(function) => function.has_body,
        ItemEnum::AssocConst { value, .. } => value.is_some(),
        ItemEnum::AssocType { type_, .. } => type_.is_some(),
        _ => false,
    }
}
