//! Stands in for what the other folders are about to give.
#![allow(dead_code)]
pub(super) trait Pending: Sized {
    fn cancel(self, _: std::sync::Arc<std::sync::atomic::AtomicBool>) -> Self {
        self
    }
}
impl Pending for crate::Options {}
pub(super) trait PendingFix {
    fn fix(&self) -> Option<&crate::diagnostic::Fix> {
        None
    }
}
impl PendingFix for crate::Diagnostic {}
#[derive(Default)]
pub(super) struct SourceCache;
pub(super) trait PendingCache: Sized {
    fn cache(self, _: &SourceCache) -> Self {
        self
    }
}
impl PendingCache for crate::ProjectBuilder {}
