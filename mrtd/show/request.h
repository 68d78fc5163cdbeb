// SPDX-License-Identifier: GPL-2.0-or-later
/* What commands share: their arguments, the areas that they mean, and their replies. */
#ifndef MRTD_SHOW_REQUEST_H
#define MRTD_SHOW_REQUEST_H

#include "lib/command.h"

#include "mrtd/show/text.h"

#define MRT_STR "MRT fast reroute\n"

#define SCOPE_SYNTAX                          \
	"[vrf NAME$vrf] [<ospf|ospf6|isis>] " \
	"[<area <A.B.C.D$area|(0-4294967295)$area>|level-1|level-2>]"
#define SCOPE_HELP                                                       \
	"In one VRF\nOnly the default VRF is protected\n"                \
	"OSPFv2 only\nOSPFv3 only\nIS-IS only\n"                         \
	"In one OSPF area\nArea ID as an address\nArea ID as a number\n" \
	"At IS-IS level 1\nAt IS-IS level 2\n"

/* Scripts need this status: after CMD_WARNING, `vtysh -c` exits with 0. */
#define COMMAND_FAILED CMD_WARNING_CONFIG_FAILED

#define ANY_IGP (-1)

struct scope {
	int igp; /* enum igp, or ANY_IGP */
	bool one_area;
	bool is_level;
	uint32_t area_id;
};

struct request {
	struct vty *vty;
	int argc;
	struct cmd_token **argv;
	bool json;
	struct scope scope;
	bool enabled;
	const struct area *areas; /* a list, of which the scope may leave some out */
};

/* The value typed for $name, or NULL. */
const char *argument(int argc, struct cmd_token *argv[], const char *name);
bool has_keyword(int argc, struct cmd_token *argv[], const char *keyword);

struct scope scope_of(int argc, struct cmd_token *argv[]);
bool scope_is_everything(const struct scope *scope);
bool scope_holds(const struct scope *scope, const struct area_key *area);

/* Refuses, and returns false, if the command names a VRF, IGP or area that mrtd does not have. */
bool request_open(struct request *request, struct vty *vty, int argc, struct cmd_token *argv[]);
const char *request_argument(const struct request *request, const char *name);
uint32_t request_number(const struct request *request, const char *name, uint32_t fallback);

/* Prints an error as text or JSON, and returns the command's status. */
int request_refuse(const struct request *request, const char *code, const char *format, ...)
	PRINTFRR(3, 4);

/* The end of an error, to explain why mrtd knows nothing; or "". */
const char *disabled_hint(void);

typedef void print_fn(struct vty *vty, struct json_object *json);
typedef void describe_area_fn(struct json_object *json, const struct area *area);

/* Prints the answer as JSON or with `print`, and frees it. */
int request_reply(const struct request *request, struct json_object *json, print_fn *print);

/* Sets "areas" to an object for each area in the scope. */
void put_areas(struct json_object *json, const struct request *request, describe_area_fn *describe);
/* Prints each of them under its title. */
void print_areas(struct vty *vty, struct json_object *json, print_fn *print);
/* An answer that is a list of areas, and a whole command that gives one. */
int reply_areas(const struct request *request, describe_area_fn *describe, print_fn *print);
int show_areas(struct vty *vty, int argc, struct cmd_token *argv[], describe_area_fn *describe,
	       print_fn *print);

#endif
