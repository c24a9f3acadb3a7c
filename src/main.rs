#[global_allocator]
static ALLOCATOR: schwa::command::Allocator = schwa::command::Allocator;

fn main() {
    schwa::command::main()
}
