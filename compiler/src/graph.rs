//! Graph algorithms shared by the passes. None recurses, since graphs grow with the program.

/// The strongly connected components of the graph `edges`, each after those it depends on and
/// with its nodes ascending (Tarjan's algorithm).
pub fn components(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    const UNSEEN: usize = 0;
    const DONE: usize = usize::MAX;
    let mut number = vec![UNSEEN; edges.len()];
    let mut lowest = vec![UNSEEN; edges.len()];
    let mut open = Vec::new();
    let mut result = Vec::new();
    let mut count = 0;
    for root in 0..edges.len() {
        if number[root] != UNSEEN {
            continue;
        }
        let mut path = vec![(root, 0)];
        while let Some((node, next_edge)) = path.pop() {
            if next_edge == 0 {
                count += 1;
                number[node] = count;
                lowest[node] = count;
                open.push(node);
            }
            if let Some(&target) = edges[node].get(next_edge) {
                path.push((node, next_edge + 1));
                match number[target] {
                    UNSEEN => path.push((target, 0)),
                    seen => lowest[node] = lowest[node].min(seen),
                }
                continue;
            }
            if let Some(&(parent, _)) = path.last() {
                lowest[parent] = lowest[parent].min(lowest[node]);
            }
            if lowest[node] == number[node] {
                let start = open.iter().rposition(|&member| member == node).unwrap_or(0);
                let mut component = open.split_off(start);
                component.iter().for_each(|&member| number[member] = DONE);
                component.sort_unstable();
                result.push(component);
            }
        }
    }
    result
}

/// For each node, whether there is a path to it from one of the roots.
pub fn reachable(edges: &[Vec<usize>], mut roots: Vec<usize>) -> Vec<bool> {
    let mut reached = vec![false; edges.len()];
    while let Some(node) = roots.pop() {
        if !std::mem::replace(&mut reached[node], true) {
            roots.extend(&edges[node]);
        }
    }
    reached
}

/// Whether the component is a cycle rather than a lone node.
pub fn is_cycle(edges: &[Vec<usize>], component: &[usize]) -> bool {
    component.len() > 1 || edges[component[0]].contains(&component[0])
}

/// Whether every cycle reachable from `entry` has one way in, as Wasm's loops require. Quadratic:
/// for small graphs only.
pub fn is_reducible(edges: &[Vec<usize>], entry: usize) -> bool {
    // Merge each node that has one predecessor into it, until only the entry is left.
    let mut merged_into: Vec<usize> = (0..edges.len()).collect();
    loop {
        let mut sources: Vec<Vec<usize>> = vec![Vec::new(); edges.len()];
        for (source, targets) in edges.iter().enumerate() {
            for &target in targets {
                let source = merged_into[source];
                let target = merged_into[target];
                if source != target && !sources[target].contains(&source) {
                    sources[target].push(source);
                }
            }
        }
        let Some(node) = (0..edges.len()).find(|&node| node != entry && sources[node].len() == 1)
        else {
            return merged_into.iter().all(|&node| node == entry);
        };
        merged_into
            .iter_mut()
            .filter(|into| **into == node)
            .for_each(|into| *into = sources[node][0]);
    }
}

/// Nodes, one of which is on every cycle that `entry` reaches: those that a depth-first search goes
/// back to.
pub fn loop_heads(edges: &[Vec<usize>], entry: usize) -> Vec<usize> {
    let mut heads = Vec::new();
    let mut seen = vec![false; edges.len()];
    let mut path = vec![(entry, 0)];
    seen[entry] = true;
    while let Some((node, next_edge)) = path.pop() {
        let Some(&target) = edges[node].get(next_edge) else {
            continue;
        };
        path.push((node, next_edge + 1));
        if !std::mem::replace(&mut seen[target], true) {
            path.push((target, 0));
        } else if path.iter().any(|&(open, _)| open == target) && !heads.contains(&target) {
            heads.push(target);
        }
    }
    heads
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn components_come_after_their_dependencies() {
        let edges = [vec![1], vec![2], vec![1, 3], vec![], vec![4, 0]];
        assert_eq!(components(&edges), [vec![3], vec![1, 2], vec![0], vec![4]]);
    }

    #[test]
    fn a_cycle_with_two_ways_in_is_irreducible() {
        assert!(is_reducible(&[vec![1], vec![2, 0], vec![1]], 0));
        assert!(!is_reducible(&[vec![1, 2], vec![2], vec![1, 0]], 0));
    }
}
