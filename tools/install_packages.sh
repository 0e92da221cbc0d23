#!/bin/sh
# install_packages.sh GROUP...
# Installs whichever of the groups' packages (packages.txt) are missing, and says so.
set -eu

list=$(dirname "$0")/packages.txt
# Elsewhere than on Debian and its relatives, meson names what is missing.
command -v dpkg-query >/dev/null && command -v apt-get >/dev/null || exit 0

wanted=$(for group; do sed -n "s/^$group //p" "$list"; done | tr ' ' '\n' | sort -u)
installed=$(dpkg-query --show --showformat '${db:Status-Status} ${Package}\n' |
  sed -n 's/^installed //p')
missing=$(echo "$wanted" | grep -Fvx -e "$installed" | tr '\n' ' ')
[ -n "$missing" ] || exit 0

echo "Installing missing packages: $missing"
as_root=
if [ "$(id -u)" != 0 ]; then
  if ! command -v sudo >/dev/null; then
    echo "That needs root. As root, run: apt-get install $missing" >&2
    exit 1
  fi
  as_root=sudo
fi
apt() {
  $as_root env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300 "$@"
}
# One source that cannot be reached need not stop the others from serving.
apt update || true
# shellcheck disable=SC2086 # One word a package.
apt install --yes --no-install-recommends $missing >/dev/null
