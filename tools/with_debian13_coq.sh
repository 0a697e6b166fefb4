#!/usr/bin/env bash
# Runs a command with Debian 13's Coq in place of this machine's. It needs root, on Debian.
#
# The first run makes a Debian 13 system in $DEBIAN13, from the machine's own apt source. The command
# gets a temporary folder inside it, and a make, a coqc and a coq_makefile that run there.
set -euo pipefail
root=${DEBIAN13:-${TMPDIR:-/tmp}/debian13}

# The stamp comes last, so a broken run is taken up again.
if [ ! -e "$root/.has-coq" ]; then
    if [ ! -x "$root/usr/bin/apt-get" ] || [ -d "$root/debootstrap" ]; then
        command -v debootstrap > /dev/null || { echo "error: install debootstrap" >&2; exit 2; }
        mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Label: Debian' | sort -u | head -n 1)
        [ -n "$mirror" ] || { echo "error: apt knows no Debian source; run apt-get update" >&2; exit 2; }
        debootstrap --variant=minbase trixie "$root" "$mirror"
    fi
    DEBIAN_FRONTEND=noninteractive chroot "$root" apt-get install --yes --no-install-recommends \
        make coq libcoq-mathcomp-{algebra,field,algebra-tactics,zify,real-closed,analysis}
    touch "$root/.has-coq"
fi

root=$(realpath "$root")
programs=$(mktemp -d)
trap 'rm -r "$programs"' EXIT
for program in make coqc coq_makefile; do
    cat > "$programs/$program" <<END
#!/bin/sh
exec chroot "$root" env --chdir="\${PWD#"$root"}" --unset=TMPDIR PATH=/usr/bin $program "\$@"
END
    chmod +x "$programs/$program"
done
PATH=$programs:$PATH TMPDIR=$root/tmp "$@"
