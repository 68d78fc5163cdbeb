# SPDX-License-Identifier: GPL-2.0-or-later
"""The measurements behind `./run bench outage`, and their report."""
