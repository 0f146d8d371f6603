//! The keys of `sfl.toml`.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use toml::Spanned;

use super::{Config, ConfigError, DomainChoice, MAX_JOBS, OutputFormat, code};
use crate::syntax::{curly_quote_in, decode};
use crate::{Dialect, Role};

/// No configuration is longer, so an endless file is refused.
const MAX_BYTES: u64 = 1 << 20;

/// A key for a flag that may be repeated also goes by the flag's name.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
struct ConfigKeys {
    #[serde(alias = "entry")]
    entries: Vec<String>,
    #[serde(alias = "library")]
    libraries: Vec<Spanned<PathBuf>>,
    aliases: BTreeMap<String, AliasFolders>,
    dialect: Option<Spanned<String>>,
    exclude: Vec<Spanned<String>>,
    files: BTreeMap<Spanned<String>, Spanned<String>>,
    loads: BTreeMap<Spanned<String>, Vec<Spanned<String>>>,
    gitignore: Option<bool>,
    jobs: Option<Spanned<NonZeroUsize>>,
    domain: Option<DomainChoice>,
    format: Option<OutputFormat>,
    select: Vec<Spanned<String>>,
    extend_select: Vec<Spanned<String>>,
    ignore: Vec<Spanned<String>>,
    occurs_check: bool,
    deny_warnings: bool,
    baseline: Option<PathBuf>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "expected a folder, or a list of folders")]
enum AliasFolders {
    One(PathBuf),
    Many(Vec<PathBuf>),
}

/// The offset of what is wrong, and a message.
type KeyFault = (usize, String);

pub(super) fn read(path: &Path) -> Result<Config, ConfigError> {
    let text = contents(path).map_err(|error| ConfigError::of_system(path, "read it", &error))?;
    let text = text.trim_start_matches('\u{feff}');
    let fault = |error: toml::de::Error| {
        let offset = error.span().map_or(0, |span| span.start);
        let first = text
            .get(offset..)
            .and_then(|rest| rest.split_inclusive(|_| true).next());
        let message = || error.message().replace("unknown field", "unknown key");
        (
            offset,
            first.and_then(curly_quote_in).unwrap_or_else(message),
        )
    };
    let config = toml::from_str(text).map_err(fault);
    (config.and_then(|keys: ConfigKeys| keys.interpret(path))).map_err(|(offset, message)| {
        let before = text.get(..offset).unwrap_or(text);
        let last = before.rsplit('\n').next().unwrap_or_default();
        ConfigError {
            file: path.to_owned(),
            position: Some((before.matches('\n').count() + 1, last.chars().count() + 1)),
            message,
        }
    })
}

fn contents(path: &Path) -> io::Result<String> {
    let mut bytes = Vec::new();
    File::open(path)?
        .take(MAX_BYTES + 1)
        .read_to_end(&mut bytes)?;
    if bytes.len() as u64 > MAX_BYTES {
        return Err(io::ErrorKind::FileTooLarge.into());
    }
    Ok(decode(bytes).map_err(io::Error::other)?.text)
}

/// What `check` makes of each value, or the first fault.
fn each<T, U, All: FromIterator<U>>(
    values: impl IntoIterator<Item = Spanned<T>>,
    check: impl Fn(T) -> Result<U, String>,
) -> Result<All, KeyFault> {
    let checked = values.into_iter().map(|value| {
        let offset = value.span().start;
        check(value.into_inner()).map_err(|message| (offset, message))
    });
    checked.collect()
}

impl ConfigKeys {
    fn interpret(self, file: &Path) -> Result<Config, KeyFault> {
        let root = file.parent().unwrap_or(Path::new(""));
        let folder = |path: PathBuf| match root.join(&path) {
            folder if folder.is_dir() => Ok(folder),
            _ => Err(format!("`{}` is not a folder", path.display())),
        };
        let dialect = |name: String| {
            let all = Vec::from_iter(Dialect::ALL.iter().map(|own| own.name())).join(", ");
            Dialect::from_name(&name)
                .ok_or_else(|| format!("unknown dialect `{name}`, expected one of {all}"))
        };
        let glob = |glob: String| {
            let mut globs = ignore::gitignore::GitignoreBuilder::new(root);
            let added = globs.add_line(None, &glob).map(|_| ());
            added.map(|()| glob).map_err(|error| error.to_string())
        };
        let jobs = |jobs: NonZeroUsize| {
            let jobs = Some(jobs).filter(|jobs| jobs.get() <= MAX_JOBS);
            jobs.ok_or_else(|| format!("expected a number from 1 to {MAX_JOBS}"))
        };
        let role = |name: String| {
            let all = Vec::from_iter(Role::ALL.iter().map(|role| role.name())).join(", ");
            let found = Role::ALL.iter().find(|role| role.name() == name).copied();
            found.ok_or_else(|| format!("unknown role `{name}`, expected one of {all}"))
        };
        let (files, roles): (Vec<_>, Vec<_>) = self.files.into_iter().unzip();
        let (files, roles): (Vec<_>, Vec<_>) = (each(files, glob)?, each(roles, role)?);
        let pairs = (self.loads.into_iter())
            .flat_map(|(loader, loaded)| std::iter::repeat(loader).zip(loaded));
        let (loaders, loaded): (Vec<_>, Vec<_>) = pairs.unzip();
        let (loaders, loaded): (Vec<_>, Vec<_>) = (each(loaders, glob)?, each(loaded, glob)?);
        let mut aliases = Vec::new();
        for (name, folders) in self.aliases {
            let folders = match folders {
                AliasFolders::One(folder) => vec![folder],
                AliasFolders::Many(folders) => folders,
            };
            aliases.extend(folders.iter().map(|own| (name.clone(), root.join(own))));
        }
        Ok(Config {
            file: Some(file.to_owned()),
            entries: self.entries,
            libraries: each(self.libraries, folder)?,
            aliases,
            dialect: each::<_, _, Vec<_>>(self.dialect, dialect)?.pop(),
            exclude: each(self.exclude, glob)?,
            roles: files.into_iter().zip(roles).collect(),
            loads: loaders.into_iter().zip(loaded).collect(),
            no_gitignore: self.gitignore == Some(false),
            jobs: each::<_, _, Vec<_>>(self.jobs, jobs)?.pop(),
            domain: self.domain,
            format: self.format,
            select: each(self.select, |name| code(&name))?,
            extend_select: each(self.extend_select, |name| code(&name))?,
            ignore: each(self.ignore, |name| code(&name))?,
            occurs_check: self.occurs_check,
            deny_warnings: self.deny_warnings,
            baseline: self.baseline.map(|path| root.join(path)),
        })
    }
}
