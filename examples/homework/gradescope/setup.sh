#!/usr/bin/env bash
# The program is static, so there is nothing to install.
chmod +x "$(dirname "$0")/funclang"
