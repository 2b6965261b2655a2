#!/usr/bin/env bash
# Usage: scripts/test-arm.sh [macos] [tests] [checkpoints]     (all three if none is named)
# On x86-64 Linux: type-checks for macOS on ARM, runs the tests of the kernels and the engines for
# ARM Linux under an emulator, and passes checkpoints between the two architectures.
#
# It needs Debian's qemu-user, gcc-aarch64-linux-gnu and libc6-dev-arm64-cross, and a Rust with both
# targets: `rustup target add aarch64-unknown-linux-gnu aarch64-apple-darwin`, or from conda-forge
# rust=1.94, rust-std-aarch64-unknown-linux-gnu and rust-std-aarch64-apple-darwin.
# $ENUMERANT is the x86-64 program, if not a fresh build.
set -euo pipefail
cd "$(dirname "$0")/.."

linux=aarch64-unknown-linux-gnu
emulator=(qemu-aarch64 -L /usr/aarch64-linux-gnu)
export CARGO_TARGET_DIR=$PWD/target/arm CARGO_INCREMENTAL=0
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER=${emulator[*]}

# The methods that the run directories of tests/data/release do not have.
jobs=(
    "A172629 --to 14 --method power-sums"
    "A172627 --to 12 --method roots"
    "A037302 --from 8 --to 8"
    "A275921 --from 16 --to 16 --method integral"
    "derangements --forbid=0,1,-2 --from 20 --to 20 --method ryser"
    "derangements --allow=-5,-3,-1,0,2,4,6 --to 300 --method band"
    "A181236 --to 28"
)

fail() {
    echo "FAILED: $*" >&2
    exit 1
}

macos() {
    PYO3_NO_PYTHON=1 cargo clippy --locked --workspace --all-targets --features enumerant-python/extension \
        --target aarch64-apple-darwin -- -D warnings
}

tests() {
    cargo test --locked --target $linux --package enumerant-kernels --lib --tests
    cargo test --locked --target $linux --lib -- arith:: engine:: family:: tilings:: transfer::
}

arm() { "${emulator[@]}" "$CARGO_TARGET_DIR/$linux/debug/enumerant" "$@"; }
x86() { "${ENUMERANT:-$CARGO_TARGET_DIR/debug/enumerant}" "$@"; }

# step MACHINE DIR ARGUMENT...: one step of a count, which may be its last.
step() {
    local machine=$1 dir=$2
    shift 2
    "$machine" count "$@" --threads 1 --time-limit 0 --dir "$dir" >/dev/null 2>"$work/log" ||
        (($? == 75)) || fail "$(<"$work/log")"
}

done_in() { x86 status "$1" --format json | grep fraction_done; }

# finish MACHINE DIR DIGEST
finish() {
    "$1" resume "$2" 2>"$work/log" >"$work/terms" || fail "$(<"$work/log")"
    [[ $(sha256sum <"$work/terms") == "$3"* ]] || fail "wrong terms from $2 on $1"
    [[ -z $(find "$2" -name '*.bad') ]] || fail "$1 set aside a file of $2"
}

# hand_over FROM TO ARGUMENT...: FROM begins a run in $work/run, and TO takes its next step.
hand_over() {
    local from=$1 to=$2
    shift 2
    rm -rf "$work/run" "$work/control"
    step "$from" "$work/run" "$@"
    [[ -n $(find "$work/run" -name '*.checkpoint') ]] || return 0
    # Had TO ignored the checkpoint, the run would lag behind a copy that stayed with FROM.
    cp -r "$work/run" "$work/control"
    step "$from" "$work/control" "$@"
    step "$to" "$work/run" "$@"
    [[ $(done_in "$work/run") == "$(done_in "$work/control")" ]] || fail "$to lost the work of $from on $*"
    echo "$to took up a checkpoint of $from: $*"
}

checkpoints() {
    cargo build --locked --target $linux
    [[ -n ${ENUMERANT:-} ]] || cargo build --locked
    [[ $(arm plan A172555 --to 9) == *"the neon kernel"* ]] || fail "the emulator does not run the NEON kernel"
    work=$(mktemp -d)
    trap 'rm -rf "$work"' EXIT
    local released=tests/data/release name job words digest
    while read -r name _ _ job; do
        cp -r "$released/runs/$name" "$work/$name"
        finish arm "$work/$name" "$(<"$work/$name/terms.sha256")"
        jobs+=("$job")
    done < <(grep -v '^#' $released/runs.txt)
    for job in "${jobs[@]}"; do
        read -ra words <<<"$job"
        digest=$(x86 count "${words[@]}" 2>/dev/null | sha256sum)
        hand_over arm x86 "${words[@]}"
        finish x86 "$work/run" "$digest"
        hand_over x86 arm "${words[@]}"
        finish arm "$work/run" "$digest"
    done
}

(($#)) || set -- macos tests checkpoints
for part; do
    case $part in
    macos | tests | checkpoints) "$part" ;;
    *) fail "the parts are macos, tests and checkpoints, not $part" ;;
    esac
    echo "$part: passed"
done
