# Sourced by the test scripts: moves to the top of the project, and gives them a scratch folder.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
root=$PWD
embedding=$root/examples/embedding
export CARGO_TARGET_DIR=$root/target
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

fail() {
    echo "$0: $*" >&2
    exit 1
}

# expect STATUS WORDS COMMAND...: the command ends with that status and prints those words.
expect() {
    local wanted=$1 words=$2 status=0 output
    shift 2
    output=$("$@" 2>&1) || status=$?
    [[ $status == "$wanted" && $output == *"$words"* ]] ||
        fail "wanted status $wanted and '$words' from $*, got status $status:"$'\n'"$output"
}
