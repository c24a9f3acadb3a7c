//! Makes a program smaller for as long as it still shows a fault. An expression gives way to the
//! simplest of its type, or to one of its own parts, so the program still ends and has one meaning.

use crate::generate::{Node, Part, simplest};

pub fn shrink(mut program: Node, mut shows_fault: impl FnMut(&Node) -> bool) -> Node {
    loop {
        let before = program.to_string().len();
        let mut index = 0;
        while let Some(node) = nth(&mut program, &mut index.clone()).cloned() {
            let replaced = |candidate| {
                let mut trial = program.clone();
                *nth(&mut trial, &mut index.clone())? = Node {
                    effect: node.effect,
                    ..candidate
                };
                shows_fault(&trial).then_some(trial)
            };
            match candidates(&node).into_iter().find_map(replaced) {
                Some(smaller) => program = smaller,
                None => index += 1,
            }
        }
        if program.to_string().len() == before {
            return program;
        }
    }
}

/// The node that comes after `skip` others, parents first.
fn nth<'a>(node: &'a mut Node, skip: &mut usize) -> Option<&'a mut Node> {
    if *skip == 0 {
        return Some(node);
    }
    *skip -= 1;
    node.parts.iter_mut().find_map(|part| {
        if let Part::Node(child) = part {
            nth(child, skip)
        } else {
            None
        }
    })
}

fn candidates(node: &Node) -> Vec<Node> {
    let mut found: Vec<_> = simplest(node).into_iter().collect();
    add_movable_parts(node, node, &[], &mut found);
    found.retain(|candidate| candidate.to_string().len() < node.to_string().len());
    found
}

/// The outermost parts that could stand for `target`, using no name bound on the way to them.
fn add_movable_parts(target: &Node, node: &Node, passed: &[&str], found: &mut Vec<Node>) {
    let passed = [passed, &[&node.suffix]].concat();
    for part in &node.parts {
        let Part::Node(child) = part else { continue };
        let text = child.to_string();
        let fits = child.kind == target.kind && child.effect <= target.effect;
        if fits && !passed.iter().any(|suffix| text.contains(suffix)) {
            found.push(child.clone());
        } else {
            add_movable_parts(target, child, &passed, found);
        }
    }
}
