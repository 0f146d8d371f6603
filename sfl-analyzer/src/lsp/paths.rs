//! URIs to paths and back.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use lsp_types::Uri;

/// The path of a `file:` URI, as the client spells it.
pub(super) fn of_uri(uri: &Uri) -> Option<PathBuf> {
    let scheme = uri.scheme()?.as_str();
    scheme.eq_ignore_ascii_case("file").then_some(())?;
    let path = uri.path().as_estr().decode().into_string().ok()?;
    let host = uri.authority().map_or("", |authority| authority.as_str());
    let path = match host {
        "" | "localhost" if cfg!(windows) => path.trim_start_matches('/').into(),
        "" | "localhost" => path.into_owned(),
        _ if cfg!(windows) => format!("//{host}{path}"),
        _ => return None,
    };
    Some(PathBuf::from(path)).filter(|path| path.is_absolute())
}

pub(super) fn to_uri(path: &Path) -> Option<Uri> {
    let path = std::path::absolute(path).ok()?;
    let mut path = path.to_str()?.to_owned();
    if cfg!(windows) {
        path = path.trim_start_matches(r"\\?\").replace('\\', "/");
        path.insert(0, '/');
    }
    let mut uri = String::from("file://");
    for byte in path.bytes() {
        if byte.is_ascii_alphanumeric() || b"/-._~:".contains(&byte) {
            uri.push(byte.into());
        } else {
            let _ = write!(uri, "%{byte:02X}");
        }
    }
    uri.parse().ok()
}

/// The one name of a file, whichever links lead to it, and whether or not it is saved yet.
pub(super) fn real(path: &Path) -> PathBuf {
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let real = absolute.ancestors().find_map(|ancestor| {
        let mut real = ancestor.canonicalize().ok()?;
        real.extend(absolute.strip_prefix(ancestor).ok()?);
        Some(real)
    });
    real.unwrap_or(absolute)
}

pub(super) fn real_of_uri(uri: &Uri) -> Option<PathBuf> {
    of_uri(uri).map(|path| real(&path))
}
