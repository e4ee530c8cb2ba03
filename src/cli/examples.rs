//! What `--help` shows last. Two spaces part an example from the words about it.

pub(super) const VIEW: &str = "\
Examples:
  muster view museum-fire
  muster view plan.ron --model panic --people 500 --paused
  muster view results/replay.ron                watch a saved run
  muster view cruise-ship --public --idle 90    for a screen in a hall";

pub(super) const EDIT: &str = "\
Examples:
  muster edit                                   an empty floor
  muster edit plan.ron
  muster edit lecture-hall                      a copy of a bundled scene
  muster edit --recover                         after a crash";

pub(super) const RUN: &str = "\
Examples:
  muster run one-room
  muster run cruise-ship --out results          tables, charts and a replay
  muster run plan.ron --seed 7 --json
  muster run two-boats --out results --trajectories txt --fps 5
  muster run one-room --set 'floors.0.exits.Door.capacity=150'";

pub(super) const MERGE: &str = "\
Examples:
  muster merge part-1 part-2 part-3 part-4 --out results";

pub(super) const CAPACITY: &str = "\
Examples:
  muster capacity one-room --within 60
  muster capacity hall.ron --within 150 --out results    with a report";

pub(super) const OPTIMISE: &str = "\
Examples:
  muster optimise evolve-room --out doors                see doors/report.html
  muster optimise hall.ron --method nsga2 --evaluations 200 --out doors";

pub(super) const LESSON: &str = "\
Examples:
  muster lesson faster-is-slower
  muster lesson faster-is-slower --seeds 5 --out chart
  muster lesson my-lesson.ron --json";

pub(super) const CHECK: &str = "\
Examples:
  muster check plan.ron
  muster check plan.dxf
  muster check museum --model flow              what that model leaves out";

pub(super) const SCENES: &str = "\
Examples:
  muster scenes
  muster scenes --json";

pub(super) const VERIFY: &str = "\
Examples:
  muster verify --quick
  muster verify --json --threads 8";

pub(super) const BENCH: &str = "\
Examples:
  muster bench
  muster bench --people 100000 --duration 5 --json
  muster bench --museum";

pub(super) const COMPLETIONS: &str = "\
Examples:
  muster completions bash > ~/.local/share/bash-completion/completions/muster
  muster completions zsh > ~/.zfunc/_muster     with ~/.zfunc in fpath
  muster completions fish > ~/.config/fish/completions/muster.fish";

#[cfg(test)]
mod tests {
    use clap::{CommandFactory, Parser};

    use crate::cli::args::Cli;

    /// As a shell would part them, up to a remark or a redirection.
    fn words(example: &str) -> Vec<&str> {
        let command = example.split("  ").next().unwrap().split(" > ").next().unwrap();
        let part = |(index, text)| if index % 2 == 1 { vec![text] } else { str::split_whitespace(text).collect() };
        command.split('\'').enumerate().flat_map(part).collect()
    }

    #[test]
    fn every_command_has_examples_and_they_parse() {
        let top = Cli::command();
        let is_built = |name: &str| cfg!(feature = "view") || name != "record";
        for command in top.get_subcommands().chain([&top]).filter(|command| is_built(command.get_name())) {
            let help = command.get_after_help().map(ToString::to_string).unwrap_or_default();
            let examples: Vec<&str> = help.lines().map(str::trim).filter(|line| line.starts_with("muster")).collect();
            let name = command.get_name();
            assert!(examples.iter().any(|example| words(example).contains(&name)), "{name} has no example");
            for example in examples {
                Cli::try_parse_from(words(example)).unwrap_or_else(|error| panic!("{example}\n{error}"));
            }
        }
    }
}
