//! What one Rust file defines and names, outside its tests.

use std::collections::{BTreeMap, BTreeSet};

use syn::visit::{self, Visit};
use syn::{Attribute, Item, Meta, Type, UseTree, Visibility};

/// A path, split at `::`.
pub type Segments = Vec<String>;

/// The methods of `Path` that ask the file system.
const DISK_METHODS: [&str; 10] = [
    "canonicalize",
    "exists",
    "is_dir",
    "is_file",
    "is_symlink",
    "metadata",
    "read_dir",
    "read_link",
    "symlink_metadata",
    "try_exists",
];

#[derive(Default)]
pub struct Outline {
    /// Its path below `src`.
    pub file: String,
    pub module: Segments,
    /// Every path in its imports and its code, as written.
    pub paths: BTreeSet<Segments>,
    /// By the name that each brings in.
    pub imports: BTreeMap<String, Segments>,
    pub globs: Vec<Segments>,
    /// Structs, enums, traits and aliases.
    pub types: BTreeSet<String>,
    /// Functions and constants.
    values: BTreeSet<String>,
    /// The types that it gives methods, other than by a trait.
    pub impls: BTreeSet<String>,
    /// One name by which it touches the disk.
    pub disk: Option<String>,
    /// How many `mod` blocks lie around the code that is being visited.
    depth: usize,
}

impl Outline {
    pub fn new(file: &str, text: &str) -> syn::Result<Self> {
        let names = file.trim_end_matches(".rs").split('/');
        let module = names.filter(|name| !["mod", "lib"].contains(name));
        let mut outline = Self {
            file: file.to_owned(),
            module: module.map(String::from).collect(),
            ..Self::default()
        };
        outline.visit_file(&syn::parse_file(text)?);
        Ok(outline)
    }

    /// The module of its folder. A file at the top is a folder of its own.
    pub fn folder(&self) -> &[String] {
        match &self.module[..] {
            [folder @ .., _] if !folder.is_empty() && !self.file.ends_with("/mod.rs") => folder,
            own => own,
        }
    }

    pub fn has(&self, name: &str) -> bool {
        self.types.contains(name) || self.values.contains(name) || self.imports.contains_key(name)
    }

    fn name(&mut self, mut path: Segments) {
        let words = Vec::from_iter(path.iter().map(String::as_str));
        let is_disk = match words[..] {
            ["std", ..] => words.contains(&"fs"),
            ["ignore", name, ..] => name.starts_with("Walk"),
            ["Path", name] => DISK_METHODS.contains(&name),
            _ => false,
        };
        if is_disk {
            self.disk = Some(path.join("::"));
        }
        // Within a `mod` block, `super` is this file.
        let inner = path.iter().take(self.depth);
        let inner = inner.take_while(|name| *name == "super").count();
        path.drain(..inner);
        self.paths.insert(path);
    }

    fn import(&mut self, mut path: Segments, tree: &UseTree) {
        let (name, alias) = match tree {
            UseTree::Path(step) => {
                path.push(step.ident.to_string());
                return self.import(path, &step.tree);
            }
            UseTree::Group(group) => {
                return (group.items.iter()).for_each(|tree| self.import(path.clone(), tree));
            }
            UseTree::Glob(_) => {
                self.globs.push(path.clone());
                return self.name(path);
            }
            UseTree::Name(own) => (&own.ident, &own.ident),
            UseTree::Rename(own) => (&own.ident, &own.rename),
        };
        if name != "self" {
            path.push(name.to_string());
        }
        self.imports.insert(alias.to_string(), path.clone());
        self.name(path);
    }
}

fn is_for_tests(attributes: &[Attribute]) -> bool {
    attributes.iter().any(|attribute| {
        matches!(&attribute.meta, Meta::List(list)
            if list.path.is_ident("cfg") && list.tokens.to_string() == "test")
    })
}

impl Visit<'_> for Outline {
    fn visit_item(&mut self, item: &Item) {
        let (attributes, type_name, value_name) = match item {
            Item::Struct(own) => (&own.attrs, Some(&own.ident), None),
            Item::Enum(own) => (&own.attrs, Some(&own.ident), None),
            Item::Trait(own) => (&own.attrs, Some(&own.ident), None),
            Item::Type(own) => (&own.attrs, Some(&own.ident), None),
            Item::Fn(own) => (&own.attrs, None, Some(&own.sig.ident)),
            Item::Const(own) => (&own.attrs, None, Some(&own.ident)),
            Item::Static(own) => (&own.attrs, None, Some(&own.ident)),
            Item::Mod(own) => (&own.attrs, None, None),
            Item::Impl(own) => (&own.attrs, None, None),
            Item::Use(own) => (&own.attrs, None, None),
            _ => return visit::visit_item(self, item),
        };
        if !is_for_tests(attributes) {
            self.types.extend(type_name.map(ToString::to_string));
            self.values.extend(value_name.map(ToString::to_string));
            visit::visit_item(self, item);
        }
    }

    fn visit_item_mod(&mut self, block: &syn::ItemMod) {
        self.depth += 1;
        visit::visit_item_mod(self, block);
        self.depth -= 1;
    }

    fn visit_item_use(&mut self, import: &syn::ItemUse) {
        self.import(Vec::new(), &import.tree);
    }

    fn visit_item_impl(&mut self, block: &syn::ItemImpl) {
        if let (None, Type::Path(own)) = (&block.trait_, &*block.self_ty) {
            let last = own.path.segments.last();
            self.impls.extend(last.map(|last| last.ident.to_string()));
        }
        visit::visit_item_impl(self, block);
    }

    /// The path in `pub(in path)` says who may use the item, and imports nothing.
    fn visit_visibility(&mut self, _: &Visibility) {}

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 {
            self.name(Vec::from_iter(
                path.segments.iter().map(|own| own.ident.to_string()),
            ));
        }
        visit::visit_path(self, path);
    }

    fn visit_expr_method_call(&mut self, call: &syn::ExprMethodCall) {
        if call.args.is_empty() && DISK_METHODS.iter().any(|name| call.method == name) {
            self.disk = Some(call.method.to_string());
        }
        visit::visit_expr_method_call(self, call);
    }

    /// A macro's input need not be Rust, so it is searched for paths and for `struct Name`.
    fn visit_macro(&mut self, call: &syn::Macro) {
        let text = call.tokens.to_string().replace(" :: ", "::");
        let code = text.replace("\\\"", "");
        let outside_strings = code.split('"').step_by(2);
        let is_gap = |c: char| !c.is_alphanumeric() && !"_:$".contains(c);
        let words = outside_strings.flat_map(|part| part.split(is_gap));
        let mut previous = "";
        for word in words.filter(|word| !word.is_empty()) {
            if word.contains("::") {
                self.name(word.split("::").map(String::from).collect());
            } else if previous == "struct" && word.starts_with(char::is_uppercase) {
                self.types.insert(word.trim_end_matches(':').to_owned());
            }
            previous = word;
        }
    }
}
