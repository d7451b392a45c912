//! Runs a batch: the pool reads and solves, while the main thread syncs the results and shows progress.

use std::collections::{BTreeMap, HashSet};
use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Barrier};
use std::time::{Duration, Instant};

use crossbeam::channel::{Receiver, RecvTimeoutError, bounded};
use parking_lot::Mutex;
use rayon::ThreadPool;

use super::counts::JobCounts;
use super::finished::Finished;
use super::plan::{Plan, Source};
use super::queue::{Queue, WithSize, Work};
use super::variant::Variant;
use crate::failure::Failure;
use crate::input::{self, Gazetteer, Group, Table};
use crate::output::{Documents, escape, number, shown};
use crate::request::as_flags;
use crate::results::{Identity, Journal};
use crate::run::{self, Ending};
use crate::terminal::{Console, signals};

/// How often results are synced to the disk, all together, and the status is redrawn.
const TICK: Duration = Duration::from_millis(250);

/// A warning names this many of its jobs. Thousands of small groups may have the same, and would bury the rest.
const JOBS_NAMED: u64 = 10;

/// A file, or one of its groups, in memory until its last job ends.
struct Instance<'a> {
    source: &'a Source,
    group: Option<Group>,
    input: Arc<str>,
    /// The whole file. Each job copies its own group, so that the copying is spread over the threads.
    table: Arc<Table>,
    gazetteer: Arc<Gazetteer>,
}

impl Instance<'_> {
    fn facilities(&self) -> usize {
        self.group.as_ref().map_or(self.table.facilities().len(), |group| group.facilities)
    }
}

struct Job<'a> {
    instance: Arc<Instance<'a>>,
    variant: Arc<Variant>,
    /// Whether its result is known, and it is solved again only for the files that the folder lacks.
    is_finished: bool,
}

impl Job<'_> {
    fn identity(&self) -> Identity<'_> {
        let Instance { source, group, input, .. } = &*self.instance;
        Identity {
            file: &source.name,
            group: group.as_ref().map(|group| group.name.as_str()),
            input: Some(input),
            options: &self.variant.options,
        }
    }

    /// For a message.
    fn place(&self) -> String {
        let Identity { file, group, .. } = self.identity();
        let group = group.map(|name| format!(", group {name}")).unwrap_or_default();
        escape::terminal(&format!("{file}{group}")).into_owned()
    }

    /// A message that says which of the lists' values it is about.
    fn about(&self, message: impl Display) -> String {
        match &self.variant.settings[..] {
            [] => message.to_string(),
            settings => format!("with {}: {message}", as_flags(settings)),
        }
    }
}

struct Runner<'a> {
    plan: &'a Plan<'a>,
    finished: &'a Finished,
    journal: &'a Journal,
    console: &'a Console,
    stop: &'a AtomicBool,
    queue: Queue<Job<'a>>,
    counts: JobCounts,
    notes_shown: Mutex<HashSet<String>>,
    /// How many jobs have had each warning.
    warned: Mutex<BTreeMap<String, u64>>,
}

pub fn run(
    plan: &Plan,
    finished: &Finished,
    journal: &Journal,
    pool: &ThreadPool,
    console: &Console,
) -> Result<Ending, Failure> {
    let threads = pool.current_num_threads();
    let queue = Queue::new(plan.sources.iter().map(|source| source.expected_facilities).collect(), threads)?;
    let stop = signals::defer();
    let (counts, notes_shown, warned) = Default::default();
    let runner = &Runner { plan, finished, journal, console, stop, queue, counts, notes_shown, warned };
    let all_started = &Barrier::new(threads);
    let (alive, watch) = bounded::<()>(0);
    pool.in_place_scope(|scope| {
        scope.spawn_broadcast(move |_, _| {
            // This is dropped when the last thread is through, which ends the watch.
            let _alive = &alive;
            // A thread that came late could find itself starting its loop inside another's job.
            all_started.wait();
            runner.work();
        });
        runner.sync_and_show_progress(&watch);
    });
    runner.conclude()
}

impl<'a> Runner<'a> {
    fn work(&self) {
        while let Some(work) = self.queue.take(|| self.stop.load(Ordering::Relaxed)) {
            match work {
                Work::Read { file } => {
                    let (facilities, jobs) = self.open(&self.plan.sources[file]);
                    self.counts.files_read.add(1);
                    self.queue.opened(file, facilities, jobs);
                }
                Work::Solve { job, reservation } => {
                    self.solve(job);
                    self.queue.solved(reservation);
                }
            }
        }
    }

    /// Reads a file, and gives the number of its facilities and the jobs that are left to do.
    fn open(&self, source: &'a Source) -> (usize, Vec<WithSize<Job<'a>>>) {
        let table = match catching_panics(|| {
            Ok(input::read_with_digest(&source.path, &self.plan.input, self.plan.group_by)?)
        }) {
            Ok(table) => table,
            Err(failure) => {
                self.fail_file(source, &failure.to_string());
                return (0, Vec::new());
            }
        };
        self.pass_on_notes(source, &table);
        let facilities = table.facilities().len();
        let input: Arc<str> = format!("{:032x}", table.digest()).into();
        // Every variant names the same places.
        let gazetteer = Arc::new(Gazetteer::new(&self.plan.variants[0].task.question, &table));
        let table = Arc::new(table);
        let instance = |group| {
            Arc::new(Instance {
                source,
                group,
                input: input.clone(),
                table: table.clone(),
                gazetteer: gazetteer.clone(),
            })
        };
        let instances: Vec<_> = match self.plan.group_by {
            Some(_) => table.groups().into_iter().map(Some).map(instance).collect(),
            None => vec![instance(None)],
        };
        let mut jobs = Vec::new();
        for (group, variant) in self.plan.share(source, instances.len()) {
            self.counts.found.add(1);
            let job = |variant| Job { instance: instances[group].clone(), variant, is_finished: false };
            let job = match self.plan.for_kind(variant, table.kind()) {
                Ok(suited) => job(suited),
                Err(failure) => {
                    self.fail_job(&job(variant.clone()), &failure);
                    continue;
                }
            };
            job.variant.task.note().inspect(|note| self.note_once(source, note));
            let is_finished = self.finished.contains(&source.real_path, job.identity());
            if is_finished
                && self.plan.folder.iter().all(|folder| folder.has_files_of(job.identity(), &job.variant))
            {
                self.counts.done_before.add(1);
            } else {
                jobs.push((Job { is_finished, ..job }, instances[group].facilities()));
            }
        }
        (facilities, jobs)
    }

    /// A thousand files of one layout would say the same thing a thousand times. Rows that were left
    /// out are always listed, and so are warnings.
    fn pass_on_notes(&self, source: &Source, table: &Table) {
        for warning in table.warnings() {
            self.console.warning(format_args!("{}: {warning}", shown(&source.path)));
        }
        for note in table.notes() {
            if table.skipped() > 0 {
                self.console.note(format_args!("{}: {note}", shown(&source.path)));
            } else {
                self.note_once(source, note);
            }
        }
    }

    fn note_once(&self, source: &Source, note: &str) {
        if self.notes_shown.lock().insert(note.to_owned()) {
            self.console.note(format_args!("{}: {note}", shown(&source.path)));
        }
    }

    fn warn_of(&self, job: &Job, warning: String) {
        let jobs = *self.warned.lock().entry(warning.clone()).and_modify(|jobs| *jobs += 1).or_insert(1);
        if jobs <= JOBS_NAMED {
            self.console.warning(format_args!("{}: {}", job.place(), job.about(warning)));
        }
    }

    /// Every shard that needed the file says so, but only one writes each error line.
    fn fail_file(&self, source: &Source, error: &str) {
        self.console.error(error);
        self.counts.bad_files.add(1);
        for (_, variant) in self.plan.share(source, 1) {
            self.counts.found.add(1);
            let identity =
                Identity { file: &source.name, group: None, input: None, options: &variant.options };
            self.fail(&identity.error_line(&variant.task, error, &[]));
        }
    }

    fn solve(&self, job: Job) {
        let (instance, identity) = (&job.instance, job.identity());
        let result = catching_panics(|| {
            let task = &instance.gazetteer.locate(&job.variant.task, instance.group.as_ref())?;
            let selected = instance.group.as_ref().map(|group| instance.table.select(group));
            let table = selected.as_ref().unwrap_or(&instance.table);
            let fits = run::solve(task, table, false, None, self.stop, |_| Box::new(|_| {}))?;
            let outcome = fits.outcome(task, table);
            outcome.warnings().into_iter().for_each(|warning| self.warn_of(&job, warning));
            let (ending, report) = (fits.ending(), &outcome.report()?);
            // The files come first, so that a finished line vouches for them. Those of a finished job must be finished too.
            if ending == Ending::Finished || !job.is_finished {
                self.write_files(&job, Documents { outcome, report });
            }
            Ok((ending, identity.result_line(report)))
        });
        match result {
            Ok((ending, line)) => {
                if !job.is_finished {
                    self.record(&line);
                }
                match ending {
                    Ending::Finished if job.is_finished => {
                        self.counts.done_before.add(1);
                        self.counts.drawn_again.add(1);
                    }
                    Ending::Finished => self.counts.solved.add(1),
                    Ending::TimeLimit => self.counts.out_of_time.add(1),
                    Ending::Interrupted => self.counts.interrupted.add(1),
                }
            }
            Err(failure) => self.fail_job(&job, &failure),
        }
    }

    /// A failure costs neither the job's result nor the other jobs.
    fn write_files(&self, job: &Job, documents: Documents) {
        if let Some(Err(failure)) =
            self.plan.folder.as_ref().map(|own| own.write(job.identity(), &job.variant, documents))
        {
            self.console.error(failure);
            self.counts.unwritten.add(1);
        }
    }

    fn fail_job(&self, job: &Job, failure: &Failure) {
        let error = job.about(failure);
        self.console.error(format_args!("{}: {error}", job.place()));
        if job.is_finished {
            return self.counts.failed.add(1);
        }
        self.fail(&job.identity().error_line(&job.variant.task, &error, job.instance.table.warnings()));
    }

    fn fail(&self, error_line: &str) {
        self.record(error_line);
        self.counts.failed.add(1);
    }

    fn record(&self, line: &str) {
        self.journal.append(line.as_bytes());
        self.stop_if_results_are_lost();
    }

    fn stop_if_results_are_lost(&self) {
        if self.journal.has_failed() {
            self.stop.store(true, Ordering::Relaxed);
        }
    }

    fn sync_and_show_progress(&self, watch: &Receiver<()>) {
        let start = Instant::now();
        while watch.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
            self.journal.sync();
            self.stop_if_results_are_lost();
            let elapsed = start.elapsed();
            self.console.status(elapsed, || self.counts.status(self.plan.sources.len(), elapsed));
        }
        self.console.clear_status();
    }

    fn conclude(&self) -> Result<Ending, Failure> {
        for (warning, jobs) in self.warned.lock().iter().filter(|(_, jobs)| **jobs > JOBS_NAMED) {
            let others = number::counted(jobs - JOBS_NAMED, "more job", "more jobs");
            self.console.warning(format_args!("in {others}, {warning}"));
        }
        self.journal.sync();
        self.journal.check().map_err(|failure| match failure {
            Failure::Unfinished(why) => Failure::Unfinished(format!(
                "{why}; the results so far are safe, and the same command carries on from them"
            )),
            other => other,
        })?;
        self.console.unless_quiet(self.counts.summary());
        let failed = |what| Err(Failure::Unfinished(format!("{what}; the same command tries again")));
        match (self.counts.failed.get(), self.counts.bad_files.get()) {
            _ if signals::received().is_some() => Ok(Ending::Interrupted),
            (0, 0) if self.counts.unwritten.get() > 0 => failed(format!(
                "the files of {} could not be written",
                number::counted(self.counts.unwritten.get(), "job", "jobs")
            )),
            (0, 0) if self.counts.out_of_time.get() > 0 => Ok(Ending::TimeLimit),
            (0, 0) => Ok(Ending::Finished),
            (0, files) => failed(format!("{} could not be read", number::counted(files, "file", "files"))),
            (jobs, _) => failed(format!("{} failed", number::counted(jobs, "job", "jobs"))),
        }
    }
}

/// A defect that one job brings out must not cost the rest of the night.
fn catching_panics<T>(work: impl FnOnce() -> Result<T, Failure>) -> Result<T, Failure> {
    catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|_| Err(Failure::Unfinished("an internal error in girdle".to_owned())))
}
