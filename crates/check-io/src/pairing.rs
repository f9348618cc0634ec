//! From the paths on the command line to the files that are checked.

use crate::failure::Failure;
use crate::files::{File, is_claims};
use crate::language::Language;
use crate::options::{Options, Shard};
use std::path::{Path, PathBuf};
use std::{collections::BTreeSet, fs, io};

/// A certificate to check.
pub struct Job {
    /// The certificate.
    pub certificate: File,
    /// The claims file that it must prove, if there is one.
    pub claims: Option<File>,
}

impl Job {
    /// The file that reports name it by.
    pub(crate) fn title(&self) -> String {
        self.claims.as_ref().unwrap_or(&self.certificate).to_string()
    }
}

/// What one run does.
pub struct Plan {
    /// The limit on work, if one was given.
    pub work: Option<u64>,
    /// The limit on memory, if one was given.
    pub memory: Option<u64>,
    /// The families of rules that are allowed, as they were given.
    pub rules: Option<String>,
    pub(crate) jobs: Vec<Job>,
    /// Decided by the command line alone, so that the shape of the output does not depend on what a folder holds.
    pub(crate) is_one_certificate: bool,
}

impl Plan {
    pub(crate) fn new<C>(options: &Options, language: &Language<C>) -> Result<Self, Failure> {
        let (jobs, is_alone) = match &options.paths[..] {
            [path] if !is_claims(path) && !path.is_dir() => {
                let claims = options.claims.as_deref().map(File::named_or_piped);
                (vec![Job { certificate: File::named(path), claims }], true)
            }
            paths => (without_definitions(jobs(paths)?, language), false),
        };
        let Shard { index, count } = options.shard.unwrap_or(Shard { index: 0, count: 1 });
        let jobs: Vec<_> = jobs.into_iter().skip(index).step_by(count).collect();
        // A CI matrix cannot know how many files a folder or a pattern holds. One certificate is no such list.
        if jobs.is_empty() && is_alone {
            let shard = format!("--shard {}/{count}", index + 1);
            return Err(Failure::bad_usage(format!("{shard} leaves out the only certificate, so it checks nothing")));
        }
        Ok(Self {
            work: options.work,
            memory: options.memory,
            rules: options.rules.clone(),
            jobs,
            is_one_certificate: is_alone && options.shard.is_none(),
        })
    }
}

/// A file of definitions has nothing to prove. It stays, and fails, if a certificate beside it shows that its claims
/// have gone, or if the run would check nothing at all.
fn without_definitions<C>(jobs: Vec<Job>, language: &Language<C>) -> Vec<Job> {
    let only_defines = |file: &File| file.path.is_file() && language.only_defines(file);
    let is_idle = |job: &Job| !job.certificate.path.exists() && job.claims.as_ref().is_some_and(only_defines);
    let (idle, others): (Vec<_>, Vec<_>) = jobs.into_iter().partition(is_idle);
    if others.is_empty() { idle } else { others }
}

/// Sorted and without repeats, so that every shard sees the same list.
fn jobs(paths: &[PathBuf]) -> Result<Vec<Job>, Failure> {
    let mut files = BTreeSet::new();
    for path in paths {
        if path.is_dir() {
            files.extend(claims_under(path)?);
        } else {
            files.insert(path.clone());
        }
    }
    let files: BTreeSet<PathBuf> = files.iter().map(|path| path.strip_prefix(".").unwrap_or(path).into()).collect();
    let paired: BTreeSet<_> =
        files.iter().filter(|path| is_claims(path)).map(|path| File::certificate_for(path).path).collect();
    let job = |path: &PathBuf| match is_claims(path) {
        true => Job { certificate: File::certificate_for(path), claims: Some(File::named(path)) },
        false => Job { certificate: File::named(path), claims: None },
    };
    Ok(files.iter().filter(|path| !paired.contains(*path)).map(job).collect())
}

/// Follows links, and enters each real folder once. A folder that cannot be read is an error, never a gap in the gate.
fn claims_under(root: &Path) -> Result<Vec<PathBuf>, Failure> {
    let (mut found, mut seen, mut pending) = (Vec::new(), BTreeSet::new(), BTreeSet::from([root.to_path_buf()]));
    while let Some(folder) = pending.pop_first() {
        let unreadable = |error: io::Error| File::named(&folder).unreadable(error);
        if !seen.insert(fs::canonicalize(&folder).map_err(unreadable)?) {
            continue;
        }
        for entry in fs::read_dir(&folder).map_err(unreadable)? {
            let entry = entry.map_err(unreadable)?;
            let path = entry.path();
            if entry.file_name().as_encoded_bytes().starts_with(b".") {
                continue;
            } else if !path.is_dir() {
                found.extend(is_claims(&path).then_some(path));
            } else if !path.join("CACHEDIR.TAG").exists() {
                pending.insert(path);
            }
        }
    }
    if found.is_empty() {
        return Err(Failure::not_proved(format!("{} holds no claims file", File::named(root))));
    }
    Ok(found)
}
