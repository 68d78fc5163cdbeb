// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "lib/printfrr.h"
#include "lib/vrf.h"

#include "mrtd/show/request.h"

const char *argument(int argc, struct cmd_token *argv[], const char *name)
{
	for (int i = 0; i < argc; i++)
		if (argv[i]->type != WORD_TKN && argv[i]->varname &&
		    strmatch(argv[i]->varname, name))
			return argv[i]->arg;
	return NULL;
}

bool has_keyword(int argc, struct cmd_token *argv[], const char *keyword)
{
	for (int i = 0; i < argc; i++)
		if (argv[i]->type == WORD_TKN && strmatch(argv[i]->text, keyword))
			return true;
	return false;
}

struct scope scope_of(int argc, struct cmd_token *argv[])
{
	const char *area = argument(argc, argv, "area");
	struct scope scope = { .igp = ANY_IGP };

	for (enum igp igp = 0; igp < IGP_COUNT; igp++)
		if (has_keyword(argc, argv, igp_name(igp)))
			scope.igp = igp;

	if (has_keyword(argc, argv, "level-1"))
		scope.area_id = 1;
	else if (has_keyword(argc, argv, "level-2"))
		scope.area_id = 2;
	scope.is_level = scope.area_id != 0;
	if (area && !dotted_parse(area, &scope.area_id))
		scope.area_id = strtoul(area, NULL, 10);
	scope.one_area = area || scope.is_level;
	return scope;
}

bool scope_is_everything(const struct scope *scope)
{
	return scope->igp == ANY_IGP && !scope->one_area;
}

bool scope_holds(const struct scope *scope, const struct area_key *area)
{
	if (scope->igp != ANY_IGP && scope->igp != area->igp)
		return false;
	return !scope->one_area ||
	       (scope->is_level == (area->igp == IGP_ISIS) && scope->area_id == area->id);
}

const char *request_argument(const struct request *request, const char *name)
{
	return argument(request->argc, request->argv, name);
}

uint32_t request_number(const struct request *request, const char *name, uint32_t fallback)
{
	const char *text = request_argument(request, name);

	return text ? strtoul(text, NULL, 10) : fallback;
}

const char *disabled_hint(void)
{
	return router_core()->settings.enabled ? "" : ", since MRT is not enabled";
}

static void refuse_scope(const struct request *request)
{
	const struct scope *scope = &request->scope;
	struct area_key key = { .igp = scope->is_level ? IGP_ISIS : IGP_OSPF,
				.id = scope->area_id };
	const char *igp = scope->igp == ANY_IGP ? "" : igp_name(scope->igp);
	const char *hint = disabled_hint();
	char area[IDENTITY_TEXT_SIZE];

	if (scope->is_level && !*igp)
		igp = igp_name(IGP_ISIS);
	if (!scope->one_area)
		request_refuse(request, "unknownArea", "mrtd has no %s area%s", igp, hint);
	else
		request_refuse(request, "unknownArea", "mrtd has no %s%s%s%s%s", igp,
			       *igp ? " " : "", scope->is_level ? "" : "area ",
			       area_key_format(&key, area), hint);
}

bool request_open(struct request *request, struct vty *vty, int argc, struct cmd_token *argv[])
{
	const char *vrf = argument(argc, argv, "vrf");
	const struct core *core = router_core();
	struct area *area;

	*request = (struct request){ vty,
				     argc,
				     argv,
				     has_keyword(argc, argv, "json"),
				     scope_of(argc, argv),
				     core->settings.enabled,
				     TAILQ_FIRST(&core->areas) };
	if (vrf && !strmatch(vrf, VRF_DEFAULT_NAME) && !strmatch(vrf, "all")) {
		request_refuse(request, "unsupportedVrf", "mrtd protects only the default VRF");
		return false;
	}
	if (scope_is_everything(&request->scope))
		return true;
	FOR_EACH_AREA (core, area)
		if (scope_holds(&request->scope, &area->key))
			return true;
	refuse_scope(request);
	return false;
}

static void print_error(struct vty *vty, struct json_object *json)
{
	vty_out(vty, "%% %s\n", text_of(member_of(json, "error"), "message"));
}

int request_refuse(const struct request *request, const char *code, const char *format, ...)
{
	struct json_object *json = json_object_new_object();
	struct json_object *error = put_object(json, "error");
	va_list values;

	put_text(error, "code", code);
	va_start(values, format);
	json_object_string_addv(error, "message", format, values);
	va_end(values);
	request_reply(request, json, print_error);
	return COMMAND_FAILED;
}

int request_reply(const struct request *request, struct json_object *json, print_fn *print)
{
	if (request->json)
		return vty_json(request->vty, json);
	print(request->vty, json);
	json_object_put(json);
	return CMD_SUCCESS;
}

void put_areas(struct json_object *json, const struct request *request, describe_area_fn *describe)
{
	struct json_object *list = put_array(json, "areas");

	for (const struct area *area = request->areas; area; area = TAILQ_NEXT(area, link)) {
		if (scope_holds(&request->scope, &area->key)) {
			struct json_object *entry = append_object(list);

			put_area(entry, &area->key);
			describe(entry, area);
		}
	}
}

void print_areas(struct vty *vty, struct json_object *json, print_fn *print)
{
	struct json_object *list = member_of(json, "areas");
	char title[TEXT_SIZE];

	if (!length_of(list))
		vty_out(vty, "No IGP has reported an area.\n");
	for (size_t i = 0; i < length_of(list); i++) {
		vty_out(vty, "%s%s\n", i ? "\n" : "", area_title(item_of(list, i), title));
		print(vty, item_of(list, i));
	}
}

int reply_areas(const struct request *request, describe_area_fn *describe, print_fn *print)
{
	struct json_object *json = json_object_new_object();

	put_areas(json, request, describe);
	if (request->json)
		return vty_json(request->vty, json);
	if (request->areas || request->enabled)
		print_areas(request->vty, json, print);
	else
		vty_out(request->vty, "MRT is not enabled.\n");
	json_object_put(json);
	return CMD_SUCCESS;
}

int show_areas(struct vty *vty, int argc, struct cmd_token *argv[], describe_area_fn *describe,
	       print_fn *print)
{
	struct request request;

	return request_open(&request, vty, argc, argv) ? reply_areas(&request, describe, print)
						       : COMMAND_FAILED;
}
