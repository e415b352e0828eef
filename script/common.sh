# Shared by the scripts beside it. Everything that they install, but for system packages,
# goes into .venv/ and the user's cache.

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
VENVS=$ROOT/.venv
PATH=$VENVS/uv/bin:$PATH:/usr/sbin

say() { echo "==> $*" >&2; }
die() { echo "$*" >&2; exit 1; }
as_root() { if [[ $EUID == 0 ]]; then "$@"; else sudo "$@"; fi; }

# need_command COMMAND DEBIAN_PACKAGE
need_command() {
  command -v "$1" >/dev/null && return
  command -v apt-get >/dev/null || die "Install $2, and try again."
  say "Installing $2"
  as_root apt-get update -qq >&2
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq --yes "$2" >/dev/null
}

need_uv() {
  command -v uv >/dev/null && return
  say "Installing uv"
  python3 -c 'import ensurepip' 2>/dev/null || need_command /nonexistent python3-venv
  python3 -m venv "$VENVS/uv"
  "$VENVS/uv/bin/pip" install --quiet uv
}

# find_python VERSION: one that is installed, else one that uv downloads, else Debian's 3.14.
find_python() {
  local unpacked=${XDG_CACHE_HOME:-$HOME/.cache}/tapgate/python3.14
  uv python find --system --no-project "$1" 2>/dev/null && return
  if [[ $1 == 3.11 || ! -d $unpacked ]] &&
    UV_HTTP_RETRIES=0 uv python install --quiet --no-bin "$1" 2>/dev/null; then
    uv python find --system --no-project "$1"
  elif [[ $1 == 3.11 ]]; then
    die "Install Python 3.11, the oldest that the gateway supports, and try again."
  else
    "$ROOT/script/python314" "$unpacked"
  fi
}

# need_venv NAME PYTHON_VERSION INSTALL_ARGUMENTS...
need_venv() {
  local venv=$VENVS/$1 python
  need_uv
  if ! "$venv/bin/python" -c '' 2>/dev/null; then
    say "Setting up .venv/$1"
    python=$(find_python "$2")
    uv venv --quiet --clear --no-project --python "$python" "$venv"
  fi
  (cd "$ROOT" && uv pip install --quiet --python "$venv" "${@:3}")
}

# The panel's build tools, as its lock file pins them.
need_node_modules() {
  need_command npm npm
  [[ $ROOT/frontend/node_modules/.package-lock.json -nt $ROOT/frontend/package-lock.json ]] && return
  say "Setting up frontend/node_modules"
  (cd "$ROOT/frontend" && npm ci --silent)
}

HASS_PYTHON='>=3.14.2,<3.15'
need_gateway_venv() { need_venv gateway 3.11 -r requirements/gateway.txt --editable '.[demo]'; }
need_integration_venv() { need_venv integration "$HASS_PYTHON" -r requirements/integration.txt; }
need_hass_venv() { need_venv hass "$HASS_PYTHON" --upgrade-package homeassistant homeassistant; }
