;; The part of the POSIX interface that lists, makes, renames and inspects files and folders.
(define-library (srfi 170)
  (export posix-error? posix-error-name posix-error-message
          create-directory delete-directory rename-file read-symlink real-path
          directory-files make-directory-files-generator open-directory read-directory close-directory
          file-info file-info? file-info:device file-info:inode file-info:mode file-info:nlinks file-info:size
          file-info:atime file-info:mtime file-info:ctime
          file-info-directory? file-info-fifo? file-info-symlink? file-info-regular? file-info-socket?
          file-info-device? current-directory set-current-directory! posix-time monotonic-time)
  (import (scheme base) (scheme case-lambda) (scheme time) (only (srfi 1) filter find)
          (only (srfi 13) string-join string-prefix? string-suffix?) (only (srfi 95) sort)
          (only (srfi 19) current-time make-time time-monotonic time-utc)
          (only (schwa primitives)
                %delete-folder %errno-text %file-status %list-folder %load-u64 %make-folder
                %read-link %rename-file)
          (only (schwa core checks) check-count check-string fail-as mismatch-as)
          (only (schwa core constants) phrasing/detail) (only (schwa core errors) raise-as)
          (only (schwa core files) with-descriptor) (schwa core folders) (only (schwa guile) string-split))
  (begin
    ;; WASI's error numbers, with a text where the one for reading and writing files does not fit.
    (define errors
      '((2 EACCES) (8 EBADF) (10 EBUSY "this is in use") (20 EEXIST "this exists already") (22 EFBIG)
        (28 EINVAL "this cannot be done with such a file") (29 EIO) (31 EISDIR) (32 ELOOP) (33 EMFILE)
        (37 ENAMETOOLONG) (44 ENOENT) (51 ENOSPC) (52 ENOSYS "the host cannot do this") (54 ENOTDIR)
        (55 ENOTEMPTY "the directory is not empty") (64 EPIPE) (69 EROFS)
        (75 EXDEV "these are on different file systems") (76 ENOTCAPABLE)))

    (define (text-of row) (if (pair? (cddr row)) (car (cddr row)) (%errno-text (car row))))

    (define (refuse who errno paths)
      (raise-as 'file phrasing/detail who (text-of (or (assv errno errors) (list errno #f))) paths))

    (define (refuse-as who name . paths)
      (refuse who (car (find (lambda (row) (eq? (cadr row) name)) errors)) paths))

    ;; The runtime answers with a negated error number.
    (define (checked who result . paths)
      (if (and (exact-integer? result) (< result 0)) (refuse who (- result) paths) result))

    (define (place who path)
      (check-string who path)
      (located path))

    (define-syntax on-path
      (syntax-rules ()
        ((_ who (operation path operand ...))
         (checked who (with-descriptor (operation (place who path) operand ...)) path))))

    ;; An error keeps only its text, which is different for each row.
    (define (row-of who error)
      (unless (file-error? error) (mismatch-as who "expected a file error" error))
      (or (find (lambda (row) (string-suffix? (text-of row) (error-object-message error))) errors)
          (assv 29 errors)))

    ;;> (posix-error? object)
    ;;> Tells whether `object` is an error about a file or a folder, just as `file-error?` does.
    (define (posix-error? object) (file-error? object))
    ;;> (posix-error-name error)
    ;;> Returns the POSIX name for the cause of the file error `error`, as a symbol such as `'ENOENT`.
    (define (posix-error-name error) (cadr (row-of 'posix-error-name error)))
    ;;> (posix-error-message error)
    ;;> Returns a string that says in words what caused the file error `error`.
    (define (posix-error-message error) (text-of (row-of 'posix-error-message error)))

    ;;> (create-directory path [permissions])
    ;;> Makes a folder at `path`, whose parent must exist. WASI has no modes, so `permissions` has no effect.
    (define create-directory
      (case-lambda
        ((path) (on-path 'create-directory (%make-folder path)) (if #f #f))
        ((path permissions) (check-count 'create-directory permissions) (create-directory path))))

    ;;> (delete-directory path)
    ;;> Removes the folder at `path`, which must be empty.
    (define (delete-directory path)
      (on-path 'delete-directory (%delete-folder path))
      (if #f #f))

    ;;> (rename-file old new)
    ;;> Moves the file or folder at the path `old` to `new`, in place of any file that was there.
    (define (rename-file old new)
      (checked 'rename-file (%rename-file (place 'rename-file old) (place 'rename-file new)) old new)
      (if #f #f))

    ;;> (read-symlink path)
    ;;> Returns the path that the symbolic link at `path` points to.
    (define (read-symlink path) (on-path 'read-symlink (%read-link path)))

    (define (names-in who path dotfiles?)
      (sort (filter (lambda (name) (not (if dotfiles? (member name '("." "..")) (string-prefix? "." name))))
                    (on-path who (%list-folder path)))
            string<?))

    (define-syntax define-lister
      (syntax-rules ()
        ((_ name finish)
         (define name
           (case-lambda
             ((path) (name path #f))
             ((path dotfiles?) (finish (names-in 'name path dotfiles?))))))))

    (define-record-type directory (make-directory %names) directory? (%names names-left set-names-left!))

    ;;> (directory-files path [dotfiles?])
    ;;> Returns a sorted list of the names in the folder `path`. Those that start with a dot are left out
    ;;> unless `dotfiles?` is true.
    (define-lister directory-files values)
    ;;> (open-directory path [dotfiles?])
    ;;> Returns an object from which `read-directory` takes the names in the folder `path`. Those that start
    ;;> with a dot are left out unless `dotfiles?` is true.
    (define-lister open-directory make-directory)
    ;;> (make-directory-files-generator path [dotfiles?])
    ;;> Returns a generator of the sorted names in the folder `path`. Those that start with a dot are left out
    ;;> unless `dotfiles?` is true.
    (define-lister make-directory-files-generator
      (lambda (names) (let ((directory (make-directory names))) (lambda () (read-directory directory)))))

    ;;> (read-directory directory)
    ;;> Takes the next name from `directory`, which `open-directory` made, or returns the end-of-file object.
    (define (read-directory directory)
      (let ((names (names-left directory)))
        (cond ((not names) (fail-as 'read-directory "the directory is closed"))
              ((null? names) (eof-object))
              (else (set-names-left! directory (cdr names)) (car names)))))

    ;;> (close-directory directory)
    ;;> Ends the reading of `directory`, after which `read-directory` refuses it.
    (define (close-directory directory) (set-names-left! directory #f))

    ;;> (file-info? object)
    ;;> Tells whether `object` is a description of a file, as `file-info` returns.
    ;;> (file-info:mode info)
    ;;> Returns the POSIX bits for the kind of file that `info` describes. WASI shows no permissions, so those
    ;;> bits are zero.
    ;;> (file-info:size info)
    ;;> Returns the length in bytes of the file that `info` describes.
    ;;> (file-info:device info)
    ;;> Returns the number of the device that holds the file that `info` describes.
    ;;> (file-info:inode info)
    ;;> Returns the number that identifies, on its device, the file that `info` describes.
    ;;> (file-info:nlinks info)
    ;;> Returns how many hard links lead to the file that `info` describes.
    ;;> (file-info:atime info)
    ;;> Returns when the file that `info` describes was last read, as an SRFI 19 time in UTC.
    ;;> (file-info:mtime info)
    ;;> Returns when the contents of the file that `info` describes last changed, as an SRFI 19 time in UTC.
    ;;> (file-info:ctime info)
    ;;> Returns the time of the last change of status that the host reports for `info`, as an SRFI 19 time in
    ;;> UTC.
    (define-record-type <file-info>
      (make-file-info mode size %device %inode %nlinks %atime %mtime %ctime)
      file-info?
      (mode file-info:mode)
      (size file-info:size)
      (%device file-info:device)
      (%inode file-info:inode)
      (%nlinks file-info:nlinks)
      (%atime file-info:atime)
      (%mtime file-info:mtime)
      (%ctime file-info:ctime))

    ;; POSIX's bits for each of WASI's kinds of file. The one kind that WASI has no name for is a FIFO.
    (define modes #(#o10000 #o60000 #o20000 #o40000 #o100000 #o140000 #o140000 #o120000))

    (define (time-of type nanoseconds)
      (make-time type (remainder nanoseconds 1000000000) (quotient nanoseconds 1000000000)))

    (define (info-of who path follow?)
      (let ((status (on-path who (%file-status path follow?))))
        (define (field index) (%load-u64 status (* 8 index)))
        (make-file-info (vector-ref modes (bytevector-u8-ref status 16)) (field 4) (field 0) (field 1) (field 3)
                        (time-of time-utc (field 5)) (time-of time-utc (field 6)) (time-of time-utc (field 7)))))

    ;;> (file-info path follow?)
    ;;> Returns a description of the file at `path`, with its kind, size and times. If `follow?` is #f, a
    ;;> symbolic link is described rather than its target.
    (define (file-info path follow?) (info-of 'file-info path follow?))

    (define (is-of-kind? info . kinds) (and (memv (file-info:mode info) kinds) #t))

    ;;> (file-info-directory? info)
    ;;> Tells whether `info`, a result of `file-info`, describes a folder.
    (define (file-info-directory? info) (is-of-kind? info #o40000))
    ;;> (file-info-fifo? info)
    ;;> Tells whether `info`, a result of `file-info`, describes a named pipe, or anything else that WASI has
    ;;> no name for.
    (define (file-info-fifo? info) (is-of-kind? info #o10000))
    ;;> (file-info-symlink? info)
    ;;> Tells whether `info`, a result of `file-info`, describes a symbolic link.
    (define (file-info-symlink? info) (is-of-kind? info #o120000))
    ;;> (file-info-regular? info)
    ;;> Tells whether `info`, a result of `file-info`, describes an ordinary file.
    (define (file-info-regular? info) (is-of-kind? info #o100000))
    ;;> (file-info-socket? info)
    ;;> Tells whether `info`, a result of `file-info`, describes a socket.
    (define (file-info-socket? info) (is-of-kind? info #o140000))
    ;;> (file-info-device? info)
    ;;> Tells whether `info`, a result of `file-info`, describes a character or block device.
    (define (file-info-device? info) (is-of-kind? info #o20000 #o60000))

    (define (parts-of path) (filter (lambda (part) (not (member part '("" ".")))) (string-split path #\/)))

    ;; A way is the parts of a path, backwards, down to "" for the root or "./" for the first folder.
    (define (start-of path) (list (if (string-prefix? "/" path) "" "./")))
    (define (path-of way) (if (null? (cdr way)) (string-append (car way) "/") (string-join (reverse way) "/")))

    (define most-links 40)

    ;; A folder outside those that the program may use is taken to be no link.
    (define (resolved who path)
      (info-of who path #t)
      (let ((whole (from-first-folder (located path))))
        (let walk ((way (start-of whole)) (parts (parts-of whole)) (links 0))
          (cond ((null? parts) (path-of way))
                ((> links most-links) (refuse-as who 'ELOOP path))
                ((string=? (car parts) "..") (walk (if (pair? (cdr way)) (cdr way) way) (cdr parts) links))
                (else
                 (let ((target (%read-link (path-of (cons (car parts) way)))))
                   (if (string? target)
                       (walk (if (string-prefix? "/" target) (start-of target) way)
                             (append (parts-of target) (cdr parts))
                             (+ links 1))
                       (walk (cons (car parts) way) (cdr parts) links))))))))

    ;;> (real-path path)
    ;;> Returns the absolute path of the existing file `path`, with dots and symbolic links resolved.
    (define (real-path path) (resolved 'real-path path))

    ;;> (current-directory)
    ;;> Returns the absolute path of the folder from which relative paths start.
    (define (current-directory)
      (let ((path (from-first-folder (working-folder))))
        (path-of (append (reverse (parts-of path)) (start-of path)))))

    ;;> (set-current-directory! path)
    ;;> Makes the program's relative paths start from the folder `path`.
    (define (set-current-directory! path)
      (unless (file-info-directory? (info-of 'set-current-directory! path #t))
        (refuse-as 'set-current-directory! 'ENOTDIR path))
      (set-working-folder! (resolved 'set-current-directory! path)))

    ;;> (posix-time)
    ;;> Returns the present time since the start of 1970, as an SRFI 19 time in UTC.
    (define (posix-time) (current-time time-utc))
    ;;> (monotonic-time)
    ;;> Returns an SRFI 19 time from a clock that never goes back, for measuring intervals.
    (define (monotonic-time) (time-of time-monotonic (* 1000 (current-jiffy))))))
