/* SPDX-License-Identifier: GPL-2.0 */
/* For a silent cut, over IPv4: A's end of a BFD session, and traffic that B counts. */
#ifndef BENCH_SILENCE_H
#define BENCH_SILENCE_H

#include "lab.h"

struct speaker {
	pid_t process;
	int ready;		/* a pipe */
};

struct traffic {
	const struct map *map;
	int sender;
	int counter;
	double start;		/* 0 while none is sent */
	unsigned int sent;
};

/* It is a process of its own, so that our checks of the FIB cannot make it late. */
void speaker_start(struct speaker *speaker);
/* Whether the session has come up, at 100 ms. */
bool speaker_is_up(const struct speaker *speaker);
void speaker_stop(struct speaker *speaker);

void traffic_start(struct traffic *traffic, const struct lab *lab, const struct map *map);
/* Sends what is due: one packet each millisecond, to one route after another. */
void traffic_run(struct traffic *traffic);
/* Returns how many of the packets have not reached B. */
unsigned int traffic_stop(struct traffic *traffic);

#endif
