#!/usr/bin/env bash
# Builds an archive on a Slurm cluster: a job array of parts, and a merge that waits for them.
#
#   slurm-build.sh PARTS OUTPUT INPUT... [options of vrdf build]
#
# All nodes must see the current folder. The parts and the logs go to OUTPUT.parts/.
# If a part fails, the merge is cancelled. Run the same command with ONLY=3, or ONLY=3,7, to repeat those.
# VRDF names the command, and sbatch's own variables (SBATCH_PARTITION, SBATCH_TIMELIMIT...) apply.
set -euo pipefail
[ $# -ge 3 ] || { echo "usage: $0 PARTS OUTPUT INPUT..." >&2; exit 2; }
export PARTS=$1 OUTPUT=$2 VRDF=${VRDF:-vrdf}
shift 2
mkdir -p -- "$OUTPUT.parts"
logs="${OUTPUT//%/%%}.parts"

array=$(sbatch --parsable --array="${ONLY:-1-$PARTS}" --output="$logs/%a.log" /dev/stdin "$@" <<'END'
#!/bin/sh
exec $VRDF build "$@" --part "$SLURM_ARRAY_TASK_ID/$PARTS" -o "$OUTPUT.parts/$SLURM_ARRAY_TASK_ID.vrdf" --force
END
)

sbatch --dependency="afterok:${array%%;*}" --kill-on-invalid-dep=yes --output="$logs/merge.log" <<'END'
#!/bin/sh
for part in $(seq "$PARTS"); do set -- "$@" "$OUTPUT.parts/$part.vrdf"; done
exec $VRDF merge "$@" -o "$OUTPUT"
END
