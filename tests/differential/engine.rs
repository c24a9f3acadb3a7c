//! The ways to run generated programs.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Build {
    /// The spelled-out text, not optimized.
    Plain,
    Unoptimized,
    Optimized,
    Stress,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Engine {
    /// Interprets the spelled-out text.
    Chez,
    Node(Build),
    Wasmtime(Build),
    /// Loads the text, and compiles a procedure after this many calls.
    Loaded(u32),
}

/// An engine, and the share of the batches that it runs.
pub struct Turn {
    pub engine: Engine,
    pub one_in: usize,
}

/// Reads a list such as `chez,node-O1,wasmtime-stress/8`.
pub fn parse(list: &str) -> Vec<Turn> {
    let turn = |word: &str| {
        let (name, share) = word.split_once('/').unwrap_or((word, "1"));
        Some(Turn {
            engine: engine(name)?,
            one_in: share.parse().ok().filter(|&share| share > 0)?,
        })
    };
    list.split(',')
        .map(|word| turn(word).unwrap_or_else(|| panic!("`{word}` is not an engine")))
        .collect()
}

fn engine(name: &str) -> Option<Engine> {
    match name.split_once('-') {
        None if name == "chez" => Some(Engine::Chez),
        None if name == "interpreted" => Some(Engine::Loaded(u32::MAX)),
        None if name == "promoted" => Some(Engine::Loaded(0)),
        None if name == "mixed" => Some(Engine::Loaded(3)),
        Some(("node", name)) => build(name).map(Engine::Node),
        Some(("wasmtime", name)) => build(name).map(Engine::Wasmtime),
        _ => None,
    }
}

fn build(name: &str) -> Option<Build> {
    match name {
        "plain" => Some(Build::Plain),
        "O0" => Some(Build::Unoptimized),
        "O1" => Some(Build::Optimized),
        "stress" => Some(Build::Stress),
        _ => None,
    }
}
