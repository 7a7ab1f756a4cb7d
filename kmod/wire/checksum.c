// SPDX-License-Identifier: GPL-2.0
#include "wire/checksum.h"

/* So many bytes cannot overflow a 32-bit sum of sums. */
#define BLOCK_LEN 4096

struct sums {
	u32 c0;
	u32 c1;
};

static struct sums fletcher(struct isis_cursor data)
{
	struct sums sums = { 0, 0 };
	struct isis_cursor block;
	size_t i;

	while (data.left &&
	       isis_cursor_take(&data, data.left < BLOCK_LEN ? data.left : BLOCK_LEN, &block)) {
		for (i = 0; i < block.left; i++) {
			sums.c0 += block.pos[i];
			sums.c1 += sums.c0;
		}
		sums.c0 %= 255;
		sums.c1 %= 255;
	}
	return sums;
}

bool isis_checksum_ok(struct isis_cursor data)
{
	struct sums sums = fletcher(data);

	return !sums.c0 && !sums.c1;
}

/* The value for the two bytes at @offset, which are zero now. Neither byte of it is zero. */
u16 isis_checksum_make(struct isis_cursor data, size_t offset)
{
	u32 after = (u32)((data.left - offset - 1) % 255);
	struct sums sums = fletcher(data);
	u32 x = (after * sums.c0 + 255 - sums.c1) % 255;
	u32 y = (2 * 255 - sums.c0 - x) % 255;

	return (u16)((x ? x : 255) << 8 | (y ? y : 255));
}
