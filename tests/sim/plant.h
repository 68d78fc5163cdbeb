// SPDX-License-Identifier: GPL-2.0-or-later
/* Faults for the judge to find. The linker's --wrap puts them between the core and its callees. */
#ifndef TESTS_SIM_PLANT_H
#define TESTS_SIM_PLANT_H

enum plant {
	PLANT_NOTHING,
	PLANT_NO_HOLD,
	PLANT_BLIND_HOLD,
	PLANT_EARLY_SWAP,
	PLANT_WRONG_COLOUR,
	PLANT_NO_THROWS,
	PLANT_NO_END,
	PLANT_BOAST,
};

extern enum plant planted;

#endif
