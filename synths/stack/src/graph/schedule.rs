//! Puts a graph in the order in which a block is run.
//!
//! Nodes that nothing hears are dropped. The rest fall into strongly connected components: a lone node runs
//! along the whole block, a recurrence that feeds only itself takes a vector lane beside others of its kind,
//! and anything else is a true loop, which runs frame by frame.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::{Graph, Node, Op, Recurrence, Signal, When};

/// A recurrence with its state in registers.
#[derive(Debug)]
pub(crate) struct Lane {
    pub(crate) when: When,
    pub(crate) inputs: Vec<Signal>,
    /// For each state: its register, and its signal if another node reads that.
    pub(crate) states: Vec<(usize, Option<Signal>)>,
}

#[derive(Debug)]
pub(crate) enum Task {
    Block(Node),
    Lanes(Recurrence, Vec<Lane>),
    Loop(Vec<Node>),
}

pub(crate) struct Schedule {
    pub(crate) tasks: Vec<Task>,
    /// The long combs, which are written once the block is certain.
    pub(crate) refills: Vec<Node>,
}

impl Schedule {
    pub(crate) fn new(graph: &Graph) -> Self {
        let readers = count_readers(graph);
        let is_live = |node: &Node| readers[node.output.0..][..node.outputs].iter().any(|&count| count > 0);
        let mut flow = DiGraph::<(), ()>::new();
        graph.nodes.iter().for_each(|_| _ = flow.add_node(()));
        for (index, node) in graph.nodes.iter().enumerate().filter(|(_, node)| is_live(node)) {
            flow.extend_with_edges(
                node.needs().iter().map(|input| (graph.makers[input.0] as u32, index as u32)),
            );
        }

        // A component comes before those that feed it.
        let mut components = kosaraju_scc(&flow);
        let mut component_of = vec![0; graph.nodes.len()];
        for (index, members) in components.iter_mut().enumerate() {
            members.sort();
            members.iter().for_each(|member| component_of[member.index()] = index);
        }
        let jobs = components.iter().enumerate().map(|(index, members)| {
            let nodes: Vec<&Node> = members.iter().map(|member| &graph.nodes[member.index()]).collect();
            let fed = members.iter().flat_map(|&member| flow.neighbors(member));
            let feeds = fed
                .map(|node: NodeIndex| component_of[node.index()])
                .filter(|&other| other != index)
                .collect();
            let is_run = is_live(nodes[0]) && !nodes[0].is_filled_in();
            Job { task: is_run.then(|| task(graph, &nodes, &readers)), feeds }
        });
        let is_refilled = |node: &&Node| is_live(node) && matches!(node.op, Op::LongComb { .. });
        Self {
            tasks: order(jobs.collect()),
            refills: graph.nodes.iter().filter(is_refilled).cloned().collect(),
        }
    }
}

/// How many live nodes read each signal, starting from those that the machine itself reads.
fn count_readers(graph: &Graph) -> Vec<usize> {
    let mut unvisited: Vec<Signal> = graph.watched().collect();
    let (mut readers, mut is_live) = (vec![0; graph.makers.len()], vec![false; graph.nodes.len()]);
    while let Some(signal) = unvisited.pop() {
        readers[signal.0] += 1;
        if !std::mem::replace(&mut is_live[graph.makers[signal.0]], true) {
            unvisited.extend(&graph.maker(signal).inputs);
        }
    }
    readers
}

fn task(graph: &Graph, nodes: &[&Node], readers: &[usize]) -> Task {
    match *nodes {
        [.., last] if let Some(task) = lane(graph, last, nodes.len(), readers) => task,
        [node] if !matches!(node.op, Op::Recurrence(_)) && !node.needs().contains(&node.output) => {
            Task::Block(node.clone())
        }
        _ => Task::Loop(nodes.iter().copied().cloned().collect()),
    }
}

/// The component of `size` nodes as a lane, if it is only this recurrence and its own last outputs.
fn lane(graph: &Graph, node: &Node, size: usize, readers: &[usize]) -> Option<Task> {
    let Op::Recurrence(kind) = node.op else { return None };
    let (inputs, state) = node.inputs.split_at(node.inputs.len() - node.outputs);
    let states = state.iter().zip((node.output.0..).map(Signal)).map(|(&previous, output)| {
        match graph.maker(previous) {
            &Node { op: Op::Previous { register }, ref inputs, .. }
                if *inputs == [output] && readers[previous.0] == 1 =>
            {
                Some((register, (readers[output.0] > 1).then_some(output)))
            }
            _ => None,
        }
    });
    let lane = Lane { when: node.when, inputs: inputs.to_vec(), states: states.collect::<Option<_>>()? };
    (size == 1 + node.outputs).then(|| Task::Lanes(kind, vec![lane]))
}

struct Job {
    task: Option<Task>,
    /// The jobs that wait for it, once for each edge. All lie earlier in the list.
    feeds: Vec<usize>,
}

impl Job {
    fn kind(&self) -> Option<Recurrence> {
        if let Some(Task::Lanes(kind, _)) = self.task { Some(kind) } else { None }
    }
}

/// Puts off recurrences for as long as anything else can run, so that many of a kind become ready together.
/// Then it takes the kind with the longest chain of recurrences still behind it.
fn order(mut jobs: Vec<Job>) -> Vec<Task> {
    let (mut waits, mut chain) = (vec![0; jobs.len()], vec![0; jobs.len()]);
    for (index, job) in jobs.iter().enumerate() {
        job.feeds.iter().for_each(|&fed| waits[fed] += 1);
        chain[index] =
            usize::from(job.kind().is_some()) + job.feeds.iter().map(|&fed| chain[fed]).max().unwrap_or(0);
    }
    let mut ready: Vec<usize> = (0..jobs.len()).filter(|&index| waits[index] == 0).collect();
    let (mut put_off, mut tasks) = (Vec::new(), Vec::new());
    loop {
        let done = match ready.pop() {
            Some(index) if jobs[index].kind().is_some() => {
                put_off.push(index);
                continue;
            }
            Some(index) => {
                tasks.extend(jobs[index].task.take());
                vec![index]
            }
            None => {
                let most_urgent = put_off.iter().max_by_key(|&&index| chain[index]);
                let Some(kind) = most_urgent.and_then(|&index| jobs[index].kind()) else { return tasks };
                let batch: Vec<usize> =
                    put_off.extract_if(.., |index| jobs[*index].kind() == Some(kind)).collect();
                let lanes = batch.iter().flat_map(|&index| match jobs[index].task.take() {
                    Some(Task::Lanes(_, lanes)) => lanes,
                    _ => Vec::new(),
                });
                tasks.push(Task::Lanes(kind, lanes.collect()));
                batch
            }
        };
        for &fed in done.iter().flat_map(|&index| &jobs[index].feeds) {
            waits[fed] -= 1;
            if waits[fed] == 0 {
                ready.push(fed);
            }
        }
    }
}
