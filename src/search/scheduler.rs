//! Shares the search among threads, and hands its output over in the order of a single thread.
//!
//! The search is cut into *stretches*, kept in search order. A thread without work asks for some, and a
//! busy one splits the end off its own stretch, at whatever depth it has work waiting. The caller reads
//! the output of the first stretch only; the others' output waits. To bound it, a stretch that has run
//! far ahead is parked, and its thread gets work nearer to the front instead.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use crate::error::Error;
use crate::system::threads::{StopFlag, lock};

/// Output is handed over in chunks of about this many words.
pub(super) const CHUNK_WORDS: usize = 8 << 10;

enum Status<T> {
    Waiting(T),
    Running,
    Finished,
}

struct Stretch<T> {
    id: u64,
    status: Status<T>,
    chunks: VecDeque<Vec<u32>>,
    bytes: usize,
}

struct State<T> {
    /// Whether the first stretch has been given. Until then an empty queue does not mean the end.
    started: bool,
    stretches: VecDeque<Stretch<T>>,
    next_id: u64,
    /// The bytes of all waiting output.
    bytes: usize,
    idle: usize,
    done: f64,
    failure: Option<Error>,
}

pub(super) struct Scheduler<'a, T> {
    state: Mutex<State<T>>,
    work: Condvar,
    output: Condvar,
    /// Changes whenever the running threads should call `check_in`.
    attention: AtomicU32,
    stop: &'a StopFlag,
    threads: usize,
    /// The bound on waiting output, give or take a chunk for each thread.
    capacity: usize,
}

/// What the caller gets when it asks for output.
pub(super) enum Next {
    Chunk(Vec<u32>),
    NotYet,
    End,
    Failed(Option<Error>),
}

/// What a running stretch is told when it checks in.
pub(super) enum Order {
    /// Go on; if the flag is set, a thread still lacks work, so check in again after the next pattern.
    Continue(bool),
    Park,
}

impl<T> State<T> {
    fn place(&self, id: u64) -> usize {
        self.stretches
            .iter()
            .position(|stretch| stretch.id == id)
            .expect("a stretch stays until it is finished")
    }

    fn insert(&mut self, place: usize, task: T) {
        self.next_id += 1;
        let stretch =
            Stretch { id: self.next_id, status: Status::Waiting(task), chunks: VecDeque::new(), bytes: 0 };
        self.stretches.insert(place, stretch);
    }
}

impl<'a, T> Scheduler<'a, T> {
    pub(super) fn new(threads: usize, capacity: usize, stop: &'a StopFlag) -> Self {
        let stretches = VecDeque::new();
        let state =
            State { started: false, stretches, next_id: 0, bytes: 0, idle: 0, done: 0.0, failure: None };
        let (work, output, attention) = Default::default();
        Self { state: Mutex::new(state), work, output, attention, stop, threads, capacity }
    }

    pub(super) fn start(&self, task: T) {
        let mut state = lock(&self.state);
        state.started = true;
        state.insert(0, task);
    }

    #[inline]
    pub(super) fn attention(&self) -> u32 {
        self.attention.load(Relaxed)
    }

    /// Makes the running threads hand over what they have.
    pub(super) fn call_attention(&self) {
        self.attention.fetch_add(1, Relaxed);
    }

    /// Ends the run. The first failure is kept, unless the run was already stopped.
    pub(super) fn halt(&self, failure: Option<Error>) {
        let mut state = lock(&self.state);
        if !self.stop.is_raised() {
            state.failure = failure;
        }
        self.stop.raise();
        self.call_attention();
        self.work.notify_all();
        self.output.notify_all();
    }

    fn may_run(&self, state: &State<T>, place: usize) -> bool {
        let within_quota = state.stretches[place].bytes < self.capacity / (8 * self.threads);
        if place == 0 { within_quota } else { state.bytes < self.capacity / if within_quota { 1 } else { 2 } }
    }

    /// Once output piles up, only work near the front is worth sharing.
    fn may_split(&self, state: &State<T>, place: usize) -> bool {
        state.bytes < self.capacity / if place + 1 < self.threads { 1 } else { 2 }
    }

    fn runnable(&self, state: &State<T>) -> impl Iterator<Item = usize> {
        (0..state.stretches.len()).filter(move |&place| {
            matches!(state.stretches[place].status, Status::Waiting(_)) && self.may_run(state, place)
        })
    }

    /// Waits for a stretch to run. Returns `None` when the search is over.
    pub(super) fn take(&self) -> Option<(u64, T)> {
        let mut state = lock(&self.state);
        while !self.stop.is_raised() && !state.stretches.is_empty() {
            let first = self.runnable(&state).next();
            if let Some(stretch) = first.map(|place| &mut state.stretches[place]) {
                let Status::Waiting(task) = std::mem::replace(&mut stretch.status, Status::Running) else {
                    unreachable!("it was waiting")
                };
                return Some((stretch.id, task));
            }
            state.idle += 1;
            self.call_attention();
            state = self.work.wait(state).unwrap_or_else(PoisonError::into_inner);
            state.idle -= 1;
        }
        None
    }

    fn hand_over(&self, id: u64, records: &mut Vec<u32>, done: f64) -> (MutexGuard<'_, State<T>>, usize) {
        let chunk = records.to_vec();
        records.clear();
        let mut state = lock(&self.state);
        let place = state.place(id);
        state.done += done;
        if !chunk.is_empty() {
            state.bytes += size_of_val(&chunk[..]);
            state.stretches[place].bytes += size_of_val(&chunk[..]);
            state.stretches[place].chunks.push_back(chunk);
            if place == 0 {
                self.output.notify_one();
            }
        }
        (state, place)
    }

    /// Takes a running stretch's output, and splits work off it for each idle thread.
    pub(super) fn check_in(
        &self,
        id: u64,
        records: &mut Vec<u32>,
        done: f64,
        mut split: impl FnMut() -> Option<T>,
    ) -> Order {
        let (mut state, place) = self.hand_over(id, records, done);
        if self.stop.is_raised() || !self.may_run(&state, place) {
            return Order::Park;
        }
        if state.idle > 0 && self.may_split(&state, place) {
            for _ in self.runnable(&state).count()..state.idle {
                let Some(task) = split() else { return Order::Continue(true) };
                state.insert(place + 1, task);
                self.work.notify_one();
            }
        }
        Order::Continue(false)
    }

    /// Takes a stretch's last output, and what is left of its work.
    pub(super) fn put_back(&self, id: u64, records: &mut Vec<u32>, done: f64, rest: Option<T>) {
        let (mut state, place) = self.hand_over(id, records, done);
        state.stretches[place].status = rest.map_or(Status::Finished, Status::Waiting);
        if place == 0 {
            self.output.notify_one();
        }
    }

    /// The next output in search order, waiting at most `patience` for it, and the share of the search done.
    pub(super) fn next(&self, patience: Duration) -> (Next, f64) {
        let mut state = lock(&self.state);
        let mut next = self.pop(&mut state);
        if matches!(next, Next::NotYet) {
            state = self.output.wait_timeout(state, patience).unwrap_or_else(PoisonError::into_inner).0;
            next = self.pop(&mut state);
        }
        (next, state.done)
    }

    fn pop(&self, state: &mut State<T>) -> Next {
        if self.stop.is_raised() {
            return Next::Failed(state.failure.take());
        }
        let next = loop {
            let Some(first) = state.stretches.front_mut() else {
                break if state.started { Next::End } else { Next::NotYet };
            };
            if let Some(chunk) = first.chunks.pop_front() {
                first.bytes -= size_of_val(&chunk[..]);
                state.bytes -= size_of_val(&chunk[..]);
                break Next::Chunk(chunk);
            }
            if !matches!(first.status, Status::Finished) {
                break Next::NotYet;
            }
            state.stretches.pop_front();
        };
        if state.idle > 0 && self.runnable(state).next().is_some() {
            self.work.notify_all();
        }
        next
    }
}
