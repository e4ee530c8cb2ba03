//! Joins the shards of a sweep.

use std::path::{Path, PathBuf};

use super::entry::{PerRun, RunId, SweepEntry, run_ids};
use super::{Sweep, SweepRequest, Variants};
use crate::study::{Identity, Journal, StudyError};

/// What the folders hold between them.
struct ShardContents {
    identity: Identity,
    /// The one with the most seeds.
    request: SweepRequest,
    state_hashes: PerRun<u64>,
    warnings: Vec<String>,
}

/// Copies the folders' runs into `out`, and gives the sweep there with any warnings. Nothing is written unless they
/// belong together and, but for `may_lack_runs`, make a whole.
pub(crate) fn merge(folders: &[PathBuf], out: &Path, may_lack_runs: bool) -> Result<(Sweep, Vec<String>), StudyError> {
    let ShardContents { identity, request, state_hashes, warnings } = read_shards(folders)?;
    let variants = Variants::stored_in(&identity)?;
    let all = || (0..variants.all.len()).flat_map(|variant| run_ids(variant, request.seeds));
    let missing = || all().filter(|&id| state_hashes.get(id).is_none());
    if let Some(RunId { variant, repeat }) = missing().next().filter(|_| !may_lack_runs) {
        return Err(StudyError::refusal(format!(
            "{} of the {} runs are in none of these folders, such as seed {} of variant {}; \
             name every shard and run again those that were cut short, or pass --partial",
            missing().count(),
            all().count(),
            variants.all[variant].seed(repeat),
            variant + 1,
        )));
    }
    let sweep = Sweep::open(variants, request, out)?;
    let mut offsets = sweep.offsets()?;
    for folder in others(folders, out) {
        let mut copied = Ok(());
        Journal::inspect(folder)?.read(|entry: SweepEntry, offset| {
            if let SweepEntry::Run(run) = &entry
                && copied.is_ok()
                && offsets.get(run.id).is_none()
            {
                offsets.note(run.id, offset);
                copied = sweep.journal.append(&entry);
            }
        })?;
        copied?;
    }
    Ok((sweep, warnings))
}

/// The journal in `out` has its own runs already.
fn others<'a>(folders: &'a [PathBuf], out: &Path) -> impl Iterator<Item = &'a PathBuf> + use<'a> {
    let out = out.canonicalize().ok();
    folders.iter().filter(move |folder| out.is_none() || folder.canonicalize().ok() != out)
}

fn read_shards(folders: &[PathBuf]) -> Result<ShardContents, StudyError> {
    let (mut first, mut largest) = (None::<Identity>, None::<SweepRequest>);
    let (mut state_hashes, mut warnings) = (PerRun::new(), Vec::new());
    for folder in folders {
        let refuse = |why: String| Err(StudyError::refusal(format!("{} {why}", folder.display())));
        let journal = Journal::inspect(folder)?;
        let identity = journal.identity();
        if !Variants::are_stored_in(identity) {
            return refuse(format!("holds no sweep: it was made by `muster {}`", identity.kind()));
        }
        if let Some(difference) = identity.difference_from(first.get_or_insert_with(|| identity.clone())) {
            return refuse(format!("holds a different sweep from the one in {}: {difference}", folders[0].display()));
        }
        let mut disagreements = 0;
        journal.read(|entry, _| match entry {
            SweepEntry::Request(request) if largest.as_ref().is_some_and(|largest| largest.seeds > request.seeds) => {}
            SweepEntry::Request(request) => largest = Some(request),
            SweepEntry::Run(run) => {
                disagreements += usize::from(state_hashes.note(run.id, run.state_hash) != run.state_hash)
            }
        })?;
        if disagreements > 0 {
            return refuse(format!(
                "disagrees with another folder on {disagreements} runs; were the programs the same?"
            ));
        }
        warnings.extend(journal.warnings()?);
    }
    let (identity, request) = first.zip(largest).ok_or_else(|| StudyError::refusal("the folders hold no runs"))?;
    Ok(ShardContents { identity, request, state_hashes, warnings })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_journal_that_is_written_is_not_opened_again_however_its_folder_is_spelled() {
        let parent = tempfile::tempdir().unwrap();
        let folders = ["a", "b", "b/../a"].map(|name| parent.path().join(name));
        folders[..2].iter().for_each(|folder| std::fs::create_dir(folder).unwrap());
        assert!(others(&folders, &folders[0]).eq([&folders[1]]));
    }
}
