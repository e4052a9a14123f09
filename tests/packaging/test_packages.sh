#!/bin/bash
# Uses what scripts/package left in dist/ on a minimal Debian 12, with no font and none of
# grainfit's libraries: first the wheel, then the .debs. Needs root, for the chroot.
set -Eeuo pipefail
checkout=$(cd "$(dirname "$0")/../.." && pwd)
"$checkout/scripts/install-packages" package chroot
root=$(mktemp -d)
chmod 755 "$root" # apt downloads as another user
trap 'rm -rf --one-file-system "$root"' EXIT
trap 'echo "FAILED at line $LINENO: $BASH_COMMAND" >&2' ERR
# The loader needs /proc to find the libraries beside a program. The mount ends with the command.
inside() {
    unshare --mount-proc="$root/proc" chroot "$root" \
        env -C /work PATH=/usr/sbin:/usr/bin:/sbin:/bin DEBIAN_FRONTEND=noninteractive "$@"
}

# shellcheck disable=SC2016 # the field is apt's
mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Codename: bookworm' | sed -n 1p)
debootstrap --variant=minbase --include=python3 bookworm "$root" "$mirror" >/dev/null
cp /etc/hosts "$root/etc"
mkdir "$root/work"
cp -r "$checkout"/{dist,sample_data} "$root/work"
/usr/bin/python3 -m venv "$root/work/env"
"$root/work/env/bin/pip" install --quiet "$checkout"/dist/*linux*.whl h5py

for modules in "grainfit, h5py" "h5py, grainfit"; do
    inside env/bin/python - <<END
import $modules
with h5py.File("sample_data/magnesium.h5"):
    result = grainfit.analyse("sample_data/magnesium.h5")
result.write("out", figure_formats="png,pdf,svg")
with h5py.File("out/result.h5") as file:
    assert (file["maps/grain_id"] == grainfit.load("out").maps["grain_id"]).all()
assert b"DejaVuSans" in open("out/figure_overview.pdf", "rb").read()
END
done
xz "$root/work/sample_data/nickel.ang"
inside env/bin/python env/bin/grainfit run sample_data -o from-wheel
test -s "$root/work/from-wheel/nickel/figure_overview.png"

inside sh -c 'apt-get -qq install -y --no-install-recommends ./dist/*.deb' >/dev/null
inside grainfit run sample_data -o from-deb
cmp "$root"/work/from-{wheel,deb}/nickel/boundaries.png
inside dpkg --purge grainfit libgrainfit-dev libgrainfit0
test -z "$(find "$root"/{usr,etc} -name '*grainfit*')"
echo "The wheel and the .debs work on a minimal Debian"
