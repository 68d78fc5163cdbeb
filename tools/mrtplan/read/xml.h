// SPDX-License-Identifier: GPL-2.0-or-later
/* Walks over an XML document, within limits, and with a line number for each element. */
#ifndef MRTPLAN_READ_XML_H
#define MRTPLAN_READ_XML_H

#include "tools/mrtplan/read/reader.h"

/* What an element lacks is "". */
struct xml_element {
	const char *name;
	const char *parent;
	const char *id, *source, *target; /* attributes */
	const char *text;		  /* trimmed */
	unsigned int line;
};

/* Called at the end of each element. To stop the walk, it reports an error and returns false. */
typedef bool xml_visitor(const struct xml_element *element, void *context);

bool is_xml(const char *content);
bool xml_walk(struct reader *reader, xml_visitor *visit, void *context);

#endif
