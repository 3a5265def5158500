#!/bin/sh
# Installs the programs that the tests run against, when that is possible. Tests skip what stays missing.
packages="chromium chromium-headless-shell curl fonts-noto-core gettext kannel kannel-extras xmlsec1"
packages="$packages baresip-core dovecot-imapd espeak-ng mosquitto mosquitto-clients multimon-ng sox tshark"
packages="$packages postgresql redis-server $*"
command -v npm >/dev/null || packages="$packages npm"

missing=
for package in $packages; do
    dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q "ok installed" || missing="$missing $package"
done

if [ -n "$missing" ] && [ "$(id -u)" = 0 ] && command -v apt-get >/dev/null; then
    export DEBIAN_FRONTEND=noninteractive
    # shellcheck disable=SC2086
    apt-get update -qq && apt-get install -qq -y --no-install-recommends $missing >/dev/null && missing=
fi
[ -z "$missing" ] || echo "Some tests will be skipped. To run them: sudo apt-get install$missing"

if command -v npm >/dev/null && ! npm ls --prefix tests --silent >/dev/null 2>&1; then
    npm install --prefix tests --silent --no-package-lock --no-audit --no-fund --ignore-scripts ||
        echo "Some tests will be skipped. To run them: npm install --prefix tests"
fi
