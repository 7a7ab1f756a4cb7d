// SPDX-License-Identifier: GPL-2.0
/* A byte of options, and a state file. What the kernel makes of the records is fuzzed in guests. */
#include <assert.h>
#include <stdio.h>
#include <stdlib.h>

#include "fuzz.h"
#include "isis/restart/record.h"

#define COUNT_AT	8
#define FOOTPRINT_LEN	44
#define BOOT_ID_LEN	36

static void put_checksum(u8 *start, size_t len)
{
	struct isis_writer w = isis_writer_of(start + len, sizeof(u32));
	u32 crc = UINT32_MAX;
	size_t bit;

	for (bit = 0; bit < 8 * len; bit++)
		crc = crc >> 1 ^ ((crc ^ start[bit / 8] >> bit % 8) & 1 ? 0xedb88320 : 0);
	isis_put_u32(&w, ~crc);
}

/* Gives the file right checksums, and makes it one of this boot that never expires. */
static void mend(u8 *file, size_t len)
{
	FILE *boot_id = fopen("/proc/sys/kernel/random/boot_id", "re");
	struct isis_cursor c = isis_cursor_of(file, len);
	struct isis_writer w;
	size_t head;
	u32 count;

	assert(boot_id);
	if (isis_cursor_skip(&c, COUNT_AT) && isis_cursor_u32(&c, &count) &&
	    isis_cursor_skip(&c, (size_t)count * FOOTPRINT_LEN)) {
		head = len - c.left;
		if (isis_cursor_skip(&c, 2 * sizeof(u32)) &&
		    c.left >= BOOT_ID_LEN + 2 * sizeof(u64) + sizeof(u32)) {
			put_checksum(file, head);
			w = isis_writer_of(file + len - c.left, c.left);
			w.len = fread(w.data, 1, BOOT_ID_LEN, boot_id);
			isis_put_uint(&w, sizeof(u64), 0);
			isis_put_uint(&w, sizeof(u64), UINT64_MAX);
			put_checksum(file, len - sizeof(u32));
		}
	}
	fclose(boot_id);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct isis_cursor input = isis_cursor_of(data, size);
	bool as_is = fuzz_options(&input) & FUZZ_AS_IS;
	const struct isis_cursor *record;
	const struct footprint *each;
	struct state state;
	u8 *file;

	if (!input.left)
		return 0;
	file = memcpy(must_alloc(malloc(input.left)), input.pos, input.left);
	if (!as_is)
		mend(file, input.left);
	state_parse(&state, isis_cursor_of(file, input.left));
	assert(state.verdict == STATE_FRESH || !state.record_count);
	footprints_for_each(each, &state.footprints) {
		assert(footprints_find(&state.footprints, each->vrf));
		state_for_each_record(record, &state)
			record_is_of(*record, each->vrf);
	}
	state_free(&state);
	free(file);
	return 0;
}
