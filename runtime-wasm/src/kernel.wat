;; The control kernel: what needs tail calls, or calls into compiled code.
;;
;; Control leaves the native stack by returning UNWIND to the driver, with cells saying what to do
;; next: make the pending call, stop with a status, or else hand RESUME_VALUE to the top frame of
;; CONTINUATION. `cargo xtask runtime` fills in the names between braces.
(module
  (type $procedure (func (param $sp i32) (param $self i64) (param i64 i64) (result i64)))
  (type $resumer (func (param $sp i32) (param $function i32) (result i64)))

  (import "link" "collection_trigger" (func $collection_trigger (result i32)))
  (import "link" "entry" (func $entry (result i32)))
  (import "link" "failure_handler" (func $failure_handler (result i32)))
  (import "link" "heap_start" (func $heap_start (result i32)))
  (import "runtime" "seal" (func $seal (param $sp i32)))
  (import "runtime" "collect_if_due" (func $collect_if_due (param $sp i32)))
  (import "runtime" "collect_all" (func $collect_all (param $sp i32)))
  (import "runtime" "spread_many_values" (func $spread_many_values (param i64) (result i32)))
  (import "runtime" "exit_with" (func $exit_with (param $status i32)))
  (import "if_linked" "collect_if_due" (func $collect_if_linked (param $sp i32)))
  (import "if_linked" "serve_host" (func $serve_host_if_linked))
  (import "if_linked" "serve_loader" (func $serve_loader_if_linked (param $sp i32) (param $request i32)))
  (import "if_linked" "flush_all" (func $flush_all))
  (import "if_linked" "exit_if_explained" (func $exit_if_explained))
  (import "schwa" "host" (func $host (param i32 i64 i64) (result i64)))
  (import "schwa" "call" (func $loader (param $sp i32) (param $request i32) (param $heap_start i32)))

  ;; The linker defines these under the same indices.
  (memory 1)
  (table 0 funcref)
  (global $heap_pointer (mut i32) (i32.const 0))
  (global $rust_stack_pointer (mut i32) (i32.const 0))

  ;; Runs until the continuation is empty or a status is set, and gives the status.
  (func $drive (result i32)
    (local $base i32) (local $value i64) (local $self i64) (local $status i32)
    (local $frame i32) (local $site i32) (local $offset i32) (local $point i32) (local $sp i32)
    (local.set $base (i32.load (i32.const {private::STACK_BASE})))
    (local.set $value (i64.const {UNWIND}))
    (loop $next
      (if (i64.ne (local.get $value) (i64.const {UNWIND}))
        (then (i64.store (i32.const {cell::RESUME_VALUE}) (local.get $value)))
        (else
          (local.set $self (i64.load (i32.const {private::PENDING_CALL})))
          (if (i64.ne (local.get $self) (i64.const 0))
            (then
              (i64.store (i32.const {private::PENDING_CALL}) (i64.const 0))
              (local.set $value
                (call_indirect (type $procedure)
                  (local.get $base) (local.get $self)
                  (i64.load (i32.const {private::PENDING_A})) (i64.load (i32.const {private::PENDING_B}))
                  (i32.load (i32.wrap_i64 (local.get $self)))))
              (br $next)))
          (if (i32.load (i32.const {private::STATUS}))
            (then
              (call $serve_host_if_linked)
              (if (local.tee $status (i32.load (i32.const {private::STATUS})))
                (then
                  (i32.store (i32.const {private::STATUS}) (i32.const 0))
                  (return (local.get $status))))))))
      (if (i64.eq (i64.load (i32.const {cell::CONTINUATION})) (i64.const {NULL}))
        (then (return (i32.const 0))))

      ;; The code after a call allocates without a safe point of its own, so this is one.
      (if (i32.or
            (i32.gt_u (global.get $heap_pointer) (call $collection_trigger))
            (i32.load (i32.const {cell::INTERRUPT})))
        (then
          (call $collect_if_linked (local.get $base))
          (call $count_down_interrupt)
          (local.set $value (i64.const {UNWIND}))
          (br_if $next (i32.load (i32.const {private::STATUS})))))

      (local.set $frame (i32.load (i32.const {cell::CONTINUATION})))
      (local.set $site (i32.load (local.get $frame)))
      (local.set $sp (local.get $base))
      (if (i32.lt_u (local.tee $point (i32.load16_u offset={site::POINT} (local.get $site))) (i32.const {site::IN_TWIN}))
        (then
          (i64.store (i32.const {cell::CONTINUATION}) (i64.load offset=8 (local.get $frame)))
          (if (local.tee $offset
                (i32.shl
                  (i32.sub (i32.load16_u offset=4 (local.get $frame)) (i32.const 1))
                  (i32.const 3)))
            (then
              (loop $restore
                (local.set $offset (i32.sub (local.get $offset) (i32.const 8)))
                (i64.store (i32.add (local.get $base) (local.get $offset))
                  (i64.load offset=16 (i32.add (local.get $frame) (local.get $offset))))
                (br_if $restore (local.get $offset)))))
          (i32.store (i32.const {cell::RESUME_POINT}) (local.get $point))
          (local.set $sp (i32.or (local.get $base) (i32.const {RESUME_FLAG})))))
      (local.set $value
        (call_indirect (type $resumer)
          (local.get $sp)
          (i32.load offset={site::FUNCTION} (local.get $site))
          (i32.load offset={site::RESUMER} (local.get $site))))
      (br $next))
    unreachable)

  ;; The INTERRUPT cell counts the polls that are left before the computation stops.
  (func $count_down_interrupt
    (local $left i32)
    (br_if 0 (i32.eqz (local.tee $left (i32.load (i32.const {cell::INTERRUPT})))))
    (br_if 0 (i32.load (i32.const {private::STATUS})))
    (i32.store (i32.const {cell::INTERRUPT}) (i32.sub (local.get $left) (i32.const 1)))
    (br_if 0 (i32.ne (local.get $left) (i32.const 1)))
    (i64.store (i32.const {private::SUSPENDED_VALUE}) (i64.load (i32.const {cell::RESUME_VALUE})))
    (i32.store (i32.const {private::STATUS}) (i32.const {status::INTERRUPTED})))

  (func $frame_start (param $sp i32) (result i32)
    (i32.sub (local.get $sp)
      (i32.shl
        (i32.load16_u offset={site::WORDS} (i32.load (i32.sub (local.get $sp) (i32.const 8))))
        (i32.const 3))))

  ;; The work of a safe point, whose frame ends at $sp. Tells whether control must go to the driver.
  (func $must_unwind (export "must_unwind") (param $sp i32) (param $checks_stack i32) (result i32)
    (i64.store (i32.const {cell::RESUME_VALUE}) (i64.const {VOID}))
    (if (i32.gt_u (global.get $heap_pointer) (call $collection_trigger))
      (then
        (call $collect_if_due (local.get $sp))
        (if (i32.load (i32.const {private::STATUS})) (then (return (i32.const 1))))))
    (call $count_down_interrupt)
    (if (i32.or
          (i32.and (local.get $checks_stack) (i32.gt_u (call $frame_start (local.get $sp)) (i32.const {STACK_LIMIT})))
          (i32.load (i32.const {private::STATUS})))
      (then
        (call $seal (local.get $sp))
        (return (i32.const 1))))
    (i32.const 0))

  (func (export "seal_all") (param $sp i32) (result i64)
    (i64.store (i32.const {cell::RESUME_VALUE}) (i64.const {VOID}))
    (call $seal (local.get $sp))
    (return (i64.const {UNWIND}))
    ;; This call never runs. It makes the linker keep the collector, which the driver calls `if_linked`.
    (call $collect_if_due (local.get $sp))
    unreachable)

  (func (export "poll") (param $sp i32) (result i64)
    (local $site i32)
    (if (call $must_unwind (local.get $sp) (i32.const 1)) (then (return (i64.const {UNWIND}))))
    (local.set $site (i32.load (i32.sub (local.get $sp) (i32.const 8))))
    (i32.store (i32.const {cell::RESUME_POINT}) (i32.load16_u offset={site::POINT} (local.get $site)))
    (return_call_indirect (type $resumer)
      (i32.or (call $frame_start (local.get $sp)) (i32.const {RESUME_FLAG}))
      (i32.load offset={site::FUNCTION} (local.get $site))
      (i32.load offset={site::RESUMER} (local.get $site))))

  (func (export "fail") (param $a i64) (param $b i64) (param $sp i32) (param $failure i32) (result i64)
    ;; The runtime has dropped the computation if there is no memory to run a handler in.
    (if (i32.load (i32.const {private::STATUS})) (then (return (i64.const {UNWIND}))))
    (call $seal (local.get $sp))
    (i32.store (i32.const {private::PENDING_CALL}) (call $failure_handler))
    (i32.store offset=4 (i32.const {private::PENDING_CALL}) (i32.const 3))
    (i64.store (i32.const {private::PENDING_A}) (i64.extend_i32_u (local.get $failure)))
    (i64.store (i32.const {private::PENDING_B}) (local.get $a))
    (i64.store offset=16 (i32.const {ARGUMENTS}) (local.get $b))
    (i64.const {UNWIND}))

  (func (export "resume") (param $sp i32) (param $frames i64) (param $value i64) (result i64)
    (i64.store (i32.const {cell::CONTINUATION}) (local.get $frames))
    (i64.store (i32.const {cell::RESUME_VALUE}) (local.get $value))
    (i64.const {UNWIND}))

  ;; Calls a procedure with arguments that are all in memory.
  (func $call_spread (param $sp i32) (param $procedure i32) (param $count i32) (result i64)
    (return_call_indirect (type $procedure)
      (local.get $sp)
      (i64.or
        (i64.shl (i64.extend_i32_u (local.get $count)) (i64.const 32))
        (i64.extend_i32_u (local.get $procedure)))
      (i64.load (i32.const {ARGUMENTS})) (i64.load offset=8 (i32.const {ARGUMENTS}))
      (i32.load (local.get $procedure))))

  (func (export "apply") (param $sp i32) (param $procedure i64) (param $list i64) (result i64)
    (local $count i32)
    (block $spread
      (loop $next
        (br_if $spread (i64.eq (local.get $list) (i64.const {NULL})))
        (if (i32.lt_u (local.get $count) (i32.const {MAX_ARGUMENTS}))
          (then
            (i64.store offset={ARGUMENTS} (i32.shl (local.get $count) (i32.const 3))
              (i64.load (i32.wrap_i64 (local.get $list))))
            (local.set $list (i64.load offset=8 (i32.wrap_i64 (local.get $list))))
            (local.set $count (i32.add (local.get $count) (i32.const 1)))
            (br $next))))
      (i64.store (i32.const {cell::ARGUMENT_TAIL}) (local.get $list))
      (local.set $count (i32.add (local.get $count) (i32.const 1))))
    (return_call $call_spread (local.get $sp) (i32.wrap_i64 (local.get $procedure)) (local.get $count)))

  (func (export "apply_values") (param $sp i32) (param $procedure i64) (param $values i64) (result i64)
    (local $count i32) (local $offset i32)
    (block $spread
      (if (i64.ne (i64.shr_u (local.get $values) (i64.const 32)) (i64.const {tag::VALUES}))
        (then
          (i64.store (i32.const {ARGUMENTS}) (local.get $values))
          (local.set $count (i32.const 1))
          (br $spread)))
      (br_if $spread (i32.eqz (local.tee $count (i32.load (i32.wrap_i64 (local.get $values))))))
      (if (i32.gt_u (local.get $count) (i32.const {MAX_ARGUMENTS}))
        (then
          (br_if $spread (local.tee $count (call $spread_many_values (local.get $values))))
          (return (i64.const {UNWIND}))))
      (local.set $offset (i32.shl (local.get $count) (i32.const 3)))
      (loop $next
        (local.set $offset (i32.sub (local.get $offset) (i32.const 8)))
        (i64.store offset={ARGUMENTS} (local.get $offset)
          (i64.load offset=8 (i32.add (i32.wrap_i64 (local.get $values)) (local.get $offset))))
        (br_if $next (local.get $offset))))
    (return_call $call_spread (local.get $sp) (i32.wrap_i64 (local.get $procedure)) (local.get $count)))

  (func (export "collect") (param $sp i32) (result i64)
    (i64.store (i32.const {cell::RESUME_VALUE}) (i64.const {VOID}))
    (call $collect_all (local.get $sp))
    (select (i64.const {UNWIND}) (i64.const {VOID}) (i32.load (i32.const {private::STATUS}))))

  ;; The host is called from the driver, with the stack empty, so that it can call back in.
  (func (export "host_call") (param $sp i32) (param $operation i64) (param $a i64) (param $b i64) (result i64)
    (call $seal (local.get $sp))
    (i32.store (i32.const {private::HOST_OPERATION}) (i32.wrap_i64 (local.get $operation)))
    (i64.store (i32.const {private::PENDING_A}) (local.get $a))
    (i64.store (i32.const {private::PENDING_B}) (local.get $b))
    (i32.store (i32.const {private::STATUS}) (i32.const {status::CALLING_HOST}))
    (return (i64.const {UNWIND}))
    ;; These calls never run. They make the linker keep functions that the driver calls `if_linked`.
    (call $serve_host)
    (call $collect_if_due (local.get $sp))
    unreachable)

  (func $serve_host (export "serve_host")
    (local $result i64)
    (br_if 0 (i32.ne (i32.load (i32.const {private::STATUS})) (i32.const {status::CALLING_HOST})))
    (i32.store (i32.const {private::STATUS}) (i32.const 0))
    (local.set $result
      (call $host (i32.load (i32.const {private::HOST_OPERATION}))
        (i64.load (i32.const {private::PENDING_A})) (i64.load (i32.const {private::PENDING_B}))))
    (i64.store (i32.const {cell::RESUME_VALUE}) (local.get $result))
    (if (i64.eq (local.get $result) (i64.const {UNWIND}))
      (then (i32.store (i32.const {private::STATUS}) (i32.const {status::INTERRUPTED})))))

  ;; Calls JavaScript with the stack as it stands; `www/src/loader/direct.ts` gives the idea. The result is
  ;; UNBOUND if there was no call, or if the loader has sealed the stack and kept the outcome.
  (func (export "call_directly") (param $sp i32) (param $request i64) (result i64)
    (i32.store (i32.const {cell::OUTCOME_KEPT}) (i32.const 0))
    (i64.store (i32.const {cell::RESUME_VALUE}) (i64.const {UNBOUND}))
    (call $serve_loader_if_linked (local.get $sp) (i32.wrap_i64 (local.get $request)))
    (if (i32.load (i32.const {cell::OUTCOME_KEPT}))
      (then
        (i64.store (i32.const {cell::RESUME_VALUE}) (i64.const {UNBOUND}))
        (return (i64.const {UNWIND}))))
    (call $collect_if_due (local.get $sp))
    (select
      (i64.const {UNWIND}) (i64.load (i32.const {cell::RESUME_VALUE}))
      (i32.load (i32.const {private::STATUS}))))

  ;; Only a module for the loader has this, so that no other imports anything for it.
  (func (export "serve_loader") (param $sp i32) (param $request i32)
    (br_if 0 (i32.ne (i32.load (i32.const {private::NESTING})) (i32.const 1)))
    (br_if 0 (i32.gt_u (i32.load (i32.const {cell::HOST_DEPTH})) (i32.const {MAX_DIRECT_DEPTH})))
    (br_if 0
      (i32.gt_u
        (i32.sub (local.get $sp) (i32.load (i32.const {private::STACK_BASE})))
        (i32.const {MAX_DIRECT_STACK_BYTES})))
    (call $flush_all)
    (call $loader (local.get $sp) (local.get $request) (call $heap_start)))

  (func (export "_start")
    (local $status i32)
    (i32.store (i32.const {private::PENDING_CALL}) (call $entry))
    (i32.store (i32.const {private::NESTING}) (i32.const 1))
    (local.set $status (call $drive))
    (i32.store (i32.const {private::NESTING}) (i32.const 0))
    (call $flush_all)
    (if (local.get $status)
      (then
        (call $exit_if_explained)
        (call $exit_with (local.get $status)))))

  (func (export "flush") (call $flush_all))

  ;; Runs the driver on top of whatever computation is waiting for the host.
  (func $enter (param $continuation i64) (result i32)
    (local $depth i32) (local $saved i32) (local $status i32)
    (local.set $depth (i32.load (i32.const {private::NESTING})))
    (if (i32.ge_u (local.get $depth) (i32.const {MAX_NESTING}))
      (then
        (i64.store (i32.const {private::PENDING_CALL}) (i64.const 0))
        (return (i32.const {status::NESTED_TOO_DEEPLY}))))
    (local.set $saved (i32.shl (local.get $depth) (i32.const 3)))
    (i64.store offset={private::OUTER_CONTINUATIONS} (local.get $saved)
      (select (i64.load (i32.const {cell::CONTINUATION})) (i64.const {NULL}) (local.get $depth)))
    (i32.store (i32.const {cell::UNSHARED_FRAMES}) (i32.const 0))
    (i64.store (i32.const {cell::CONTINUATION}) (local.get $continuation))
    (i32.store (i32.const {private::NESTING}) (i32.add (local.get $depth) (i32.const 1)))
    (local.set $status (call $drive))
    ;; A host may make many calls of code that has no safe point, allocating for each.
    (if (i32.eqz (local.get $status))
      (then
        (call $collect_if_due (i32.load (i32.const {private::STACK_BASE})))
        (local.set $status (call $take_status))))
    (i32.store (i32.const {private::NESTING}) (local.get $depth))
    (if (local.get $depth)
      (then
        (i64.store (i32.const {cell::CONTINUATION})
          (i64.load offset={private::OUTER_CONTINUATIONS} (local.get $saved)))))
    (local.get $status))

  (func $take_status (result i32)
    (i32.load (i32.const {private::STATUS}))
    (i32.store (i32.const {private::STATUS}) (i32.const 0)))

  (func (export "run_entry") (result i32)
    (i64.store (i32.const {private::PENDING_CALL}) (i64.extend_i32_u (call $entry)))
    (call $enter (i64.const {NULL})))

  (func (export "call") (param $count i32) (result i32)
    (i32.store (i32.const {private::PENDING_CALL}) (i32.load (i32.const {cell::RESUME_VALUE})))
    (i32.store offset=4 (i32.const {private::PENDING_CALL}) (local.get $count))
    (i64.store (i32.const {private::PENDING_A}) (i64.load (i32.const {ARGUMENTS})))
    (i64.store (i32.const {private::PENDING_B}) (i64.load offset=8 (i32.const {ARGUMENTS})))
    (call $enter (i64.const {NULL})))

  (func (export "proceed") (result i32)
    (i64.store (i32.const {cell::RESUME_VALUE}) (i64.load (i32.const {private::SUSPENDED_VALUE})))
    (i64.store (i32.const {private::SUSPENDED_VALUE}) (i64.const {VOID}))
    (call $enter (i64.load (i32.const {cell::CONTINUATION}))))

  (func (export "collect_now") (result i32)
    (call $collect_all (i32.load (i32.const {private::STACK_BASE})))
    (call $take_status))

  (func (export "reset")
    (global.set $rust_stack_pointer (i32.const {RUNTIME_DATA}))
    (i64.store (i32.const {cell::CONTINUATION}) (i64.const {NULL}))
    (i64.store (i32.const {private::PENDING_CALL}) (i64.const 0))
    (i32.store (i32.const {private::STATUS}) (i32.const 0))
    (i32.store (i32.const {private::NESTING}) (i32.const 0))))
