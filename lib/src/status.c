// SPDX-License-Identifier: GPL-2.0-or-later
#include "support.h"

const char *mrt_status_text(enum mrt_status status)
{
	switch (status) {
	case MRT_OK:
		return "success";
	case MRT_ERROR_MEMORY:
		return "out of memory";
	case MRT_ERROR_ARGUMENT:
		return "an index, flag or cost is out of range";
	case MRT_ERROR_STATE:
		return "the graph or workspace is not in the state that the call needs";
	case MRT_ERROR_TOO_LARGE:
		return "too many nodes or links";
	case MRT_ERROR_DUPLICATE_NODE:
		return "two nodes have the same id";
	case MRT_ERROR_BAD_LINK:
		return "a link joins a node to itself, or two pseudonodes";
	case MRT_ERROR_NOT_MEMBER:
		return "the source is not a router of the MRT island";
	case MRT_ERROR_BAD_ROOT:
		return "the root is not a router of the source's island";
	case MRT_ERROR_NOT_ADJACENT:
		return "the failure is not an adjacency of the source";
	}
	return "unknown status";
}
