// SPDX-License-Identifier: GPL-2.0-or-later
/* The topology file. The sample named v1 must be read in the same way for ever. */
#include <json.h>

#include "tests/topology/suites.h"
#include "tools/mrtplan/export/read.h"

#define SAMPLE "export/export-v1.json"

static char error[EXPORT_ERROR_SIZE];

START_TEST(version_1_is_read)
{
	size_t length;
	const char *text = read_seed(SAMPLE, &length);
	struct topology_export *export = export_read(text, length, error);
	struct advert advert = sample_advert(0x010203);
	const struct export_area *area;

	ck_assert_str_eq(error, "");
	ck_assert_uint_eq(export->area_count, 2);
	area = &export->areas[0];
	ck_assert_str_eq(nodes_of(area->topology), "167772161 oslo mrt, 167772162 mrt, "
						   "167772163 drained mrt, 3221225985@167772161");
	ck_assert_str_eq(links_of(area->topology),
			 "167772161-167772162 10/20 ineligible ambiguous, "
			 "167772161-167772162 30/40 ineligible ambiguous, "
			 "167772161-3221225985@167772161 5/0, "
			 "167772163-3221225985@167772161 65535/0 drained");
	advert.root_priority = 7;
	advert.convergence_ms = 70000;
	advert.installed_digest = UINT64_C(0x0123456789abcdef);
	ck_assert(adverts_equal(area->topology->nodes[0].advert, &advert));
	ck_assert_uint_eq(area->self, 1);
	ck_assert_uint_eq(area->membership[2], MEMBERSHIP_OTHER_PORT);
	ck_assert_str_eq(nodes_of(export->areas[1].topology), "10 bergen no-transit, 10.7");
	ck_assert_str_eq(links_of(export->areas[1].topology), "10-10.7 16777213/0");
	export_free(export);
}
END_TEST

/* The sample's digests are made up, since the reader must not rely on them. */
START_TEST(version_1_is_written)
{
	size_t length;
	const char *text = read_seed(SAMPLE, &length);
	struct topology_export *export = export_read(text, length, error);
	const struct export_area *area = &export->areas[_i];
	struct json_object *sample = json_tokener_parse(text);
	struct json_object *document = export_new_document();
	struct json_object *written =
		export_add_area(document, area->topology, area->membership, area->self);
	struct json_object *expected =
		json_object_array_get_idx(json_object_object_get(sample, "areas"), _i);

	json_object_object_del(written, "graphDigest");
	json_object_object_del(expected, "graphDigest");
	ck_assert_str_eq(json_object_to_json_string(written), json_object_to_json_string(expected));
	json_object_put(document);
	json_object_put(sample);
	export_free(export);
}
END_TEST

#define AREA(rest) "{'formatVersion':1,'areas':[{'igp':'ospf','area':'0.0.0.0'," rest "}]}"
#define LINK(rest) AREA("'nodes':[{'id':'0.0.0.1'},{'id':'0.0.0.2'}],'links':[{" rest "}]")

static struct topology_export *read_quoted(const char *quoted)
{
	char text[1024];
	size_t length = strlen(quoted);

	for (size_t i = 0; i < length; i++)
		text[i] = (char)(quoted[i] == '\'' ? '"' : quoted[i]);
	return export_read(text, length, error);
}

START_TEST(defaults_apply_and_unknown_keys_are_skipped)
{
	struct topology_export *export = read_quoted(
		"\xEF\xBB\xBF" LINK("'from':'0.0.0.2',\r\n'to':'0.0.0.1','metric':7.0,'srlg':[1]"));

	ck_assert_str_eq(error, "");
	ck_assert_str_eq(nodes_of(export->areas[0].topology), "1 mrt, 2 mrt");
	ck_assert_str_eq(links_of(export->areas[0].topology), "1-2 7/7");
	export_free(export);
}
END_TEST

START_TEST(names_keep_their_letters_but_no_controls)
{
	struct topology_export *export = read_quoted(
		AREA("'nodes':[{'id':'0.0.0.1','name':'Z\xC3\xBCrich\\u001b\\u009b'}],'links':[]"));

	ck_assert_str_eq(nodes_of(export->areas[0].topology), "1 Z\xC3\xBCrich??? mrt");
	export_free(export);
}
END_TEST

static const char *const refused[][2] = {
	{ "", "the JSON text ends too early" },
	{ "{'\xFC':1}", "line 1: invalid utf-8 string" },
	{ "{'formatVersion':NaN}", "formatVersion: must be a whole number" },
	{ "{'formatVersion':'1'}", "formatVersion: must be a whole number" },
	{ "[]", "the JSON document is not an object" },
	{ "{}\n{}", "line 2: text follows the JSON document" },
	{ "{'formatVersion':2}", "formatVersion: is 2, and this release reads 1" },
	{ AREA("'nodes':[]"), "areas[0].links: is missing" },
	{ AREA("'nodes':[{'id':'0.0.0.1'},{'id':'0.0.0.1'}],'links':[]"),
	  "areas[0].nodes: 0.0.0.1 is listed twice" },
	{ AREA("'nodes':[{'id':'\\u001b[2J'}],'links':[]"),
	  "areas[0].nodes[0].id: \"?[2J\" is not a node id of ospf, such as 10.0.0.1" },
	{ LINK("'from':'0.0.0.1','to':'0.0.0.3','metric':1"),
	  "areas[0].links[0].to: 0.0.0.3 is not among the area's nodes" },
	{ LINK("'from':'0.0.0.1','to':'0.0.0.1','metric':1"),
	  "areas[0].links[0]: joins a node to itself" },
	{ LINK("'from':'0.0.0.1','to':'0.0.0.2','metric':-1"),
	  "areas[0].links[0].metric: must be from 0 to 4294967295" },
	{ LINK("'from':'0.0.0.1','to':'0.0.0.2','metric':1.5"),
	  "areas[0].links[0].metric: must be a whole number" },
};

START_TEST(refusal_names_place_and_cause)
{
	ck_assert_ptr_null(read_quoted(refused[_i][0]));
	ck_assert_str_eq(error, refused[_i][1]);
}
END_TEST

void add_export_tests(TCase *tests)
{
	tcase_add_test(tests, version_1_is_read);
	tcase_add_loop_test(tests, version_1_is_written, 0, 2);
	tcase_add_test(tests, defaults_apply_and_unknown_keys_are_skipped);
	tcase_add_test(tests, names_keep_their_letters_but_no_controls);
	tcase_add_loop_test(tests, refusal_names_place_and_cause, 0, COUNT_OF(refused));
}
