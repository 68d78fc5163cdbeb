// SPDX-License-Identifier: GPL-2.0-or-later
/* The files of web/, and the system's d3, which the build turns into strings. */
#ifndef MRTPLAN_MAP_WEB_H
#define MRTPLAN_MAP_WEB_H

extern const char web_style[], web_markup[], web_script[], web_d3[];

#endif
