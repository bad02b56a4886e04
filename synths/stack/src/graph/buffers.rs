//! Shares buffers out among signals that are not needed at the same time, so that a block stays in the cache.

use super::{Graph, Op, Schedule, Signal, Task};

/// Where the outputs go that nobody reads.
pub(crate) const NOWHERE: usize = 1;

/// Each signal's buffer. Zero has the first, and then each steady and each driven signal that is read
/// has its own.
pub(crate) fn assign_buffers(graph: &Graph, schedule: &Schedule) -> Vec<usize> {
    // The last task that reads each signal. What is read after the block outlasts them all.
    let mut last_read = vec![None; graph.makers.len()];
    let late = schedule.refills.iter().flat_map(|node| node.inputs.iter().copied());
    graph.watched().chain(late).for_each(|signal| last_read[signal.0] = Some(schedule.tasks.len()));
    for (index, task) in schedule.tasks.iter().enumerate().rev() {
        // A choice leaves its result in its input's buffer.
        let until = match task {
            Task::Block(node) if matches!(node.op, Op::Choose(_)) => last_read[node.output.0],
            _ => Some(index),
        };
        inputs(task).iter().for_each(|input| last_read[input.0] = last_read[input.0].max(until));
    }

    let mut buffers = vec![NOWHERE; graph.makers.len()];
    buffers[Graph::ZERO.0] = 0;
    let mut unused = NOWHERE + 1..;
    for op in [Op::Steady, Op::Driven] {
        let is_wanted =
            |signal: &usize| last_read[*signal].is_some() && graph.maker(Signal(*signal)).op == op;
        (1..buffers.len())
            .filter(is_wanted)
            .zip(&mut unused)
            .for_each(|(signal, buffer)| buffers[signal] = buffer);
    }
    let (mut free, mut freed_after) = (Vec::new(), vec![Vec::new(); schedule.tasks.len() + 1]);
    for (index, task) in schedule.tasks.iter().enumerate() {
        for output in outputs(task) {
            buffers[output.0] = free.pop().or_else(|| unused.next()).unwrap_or(NOWHERE);
            freed_after[last_read[output.0].unwrap_or(index).max(index)].push(buffers[output.0]);
        }
        free.append(&mut freed_after[index]);
    }
    buffers
}

/// For each signal, how many tasks must have run before it can be read. `None` if it is never worked out.
pub(crate) fn readiness(graph: &Graph, schedule: &Schedule, buffers: &[usize]) -> Vec<Option<usize>> {
    let is_filled_in =
        |signal: usize| graph.maker(Signal(signal)).is_filled_in() && buffers[signal] != NOWHERE;
    let mut ready: Vec<_> = (0..buffers.len()).map(|signal| is_filled_in(signal).then_some(0)).collect();
    for (index, task) in schedule.tasks.iter().enumerate() {
        let signals = if let Task::Block(node) = task { vec![node.output] } else { outputs(task) };
        signals.iter().for_each(|signal| ready[signal.0] = Some(index + 1));
    }
    ready
}

fn inputs(task: &Task) -> Vec<Signal> {
    match task {
        Task::Block(node) => node.inputs.clone(),
        Task::Lanes(_, lanes) => lanes.iter().flat_map(|lane| lane.inputs.clone()).collect(),
        Task::Loop(nodes) => nodes.iter().flat_map(|node| node.inputs.clone()).collect(),
    }
}

fn outputs(task: &Task) -> Vec<Signal> {
    match task {
        Task::Block(node) if matches!(node.op, Op::Choose(_)) => Vec::new(),
        Task::Block(node) => vec![node.output],
        Task::Lanes(_, lanes) => {
            lanes.iter().flat_map(|lane| &lane.states).filter_map(|state| state.1).collect()
        }
        Task::Loop(nodes) => {
            nodes.iter().flat_map(|node| (node.output.0..).take(node.outputs)).map(Signal).collect()
        }
    }
}
