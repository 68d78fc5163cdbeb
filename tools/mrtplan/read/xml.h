// SPDX-License-Identifier: GPL-2.0-or-later
/* Walks over an XML document, within limits, and with a line number for each element. */
#ifndef MRTPLAN_READ_XML_H
#define MRTPLAN_READ_XML_H

#include "tools/mrtplan/read/reader.h"

struct xml_element {
	const char *name;   /* without its namespace */
	const char *parent; /* "" at the top */
	const struct xml_element *outer;
	char **attribute_names, **attribute_values;
	const char *text, *raw_text; /* trimmed, and as written */
	unsigned int line;
};

/* "" if the element has none. */
const char *xml_attribute(const struct xml_element *element, const char *name);

/* Called at the end of each element. To stop the walk, it reports an error and returns false. */
typedef bool xml_visitor(const struct xml_element *element, void *context);

bool is_xml(const char *content);
bool xml_walk(struct reader *reader, xml_visitor *visit, void *context);

#endif
