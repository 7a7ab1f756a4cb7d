// SPDX-License-Identifier: GPL-2.0
#include <assert.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "isis/config/lock.h"
#include "isis/restart/state.h"

#define MAGIC		"ISISSTAT"
#define MAGIC_LEN	(sizeof(MAGIC) - 1)
#define FORMAT_VERSION	1
#define BOOT_ID		"/proc/sys/kernel/random/boot_id"
#define BOOT_ID_LEN	36
#define FOOTPRINT_LEN	(IFNAMSIZ + 7 * sizeof(u32))
#define FIXED_LEN	(MAGIC_LEN + 4 * sizeof(u32) + BOOT_ID_LEN + 2 * sizeof(u64))
#define RECORD_LEN_MAX	32768
#define FILE_LEN_MAX	(2047 << 20)

void footprints_add(struct footprints *footprints, const struct footprint *footprint)
{
	footprints->items = array_grow(footprints->items, footprints->count, sizeof(*footprint));
	footprints->items[footprints->count++] = *footprint;
}

const struct footprint *footprints_find(const struct footprints *footprints, const char *vrf)
{
	const struct footprint *each;

	footprints_for_each(each, footprints)
		if (!strcmp(each->vrf, vrf))
			return each;
	return NULL;
}

u64 state_now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_BOOTTIME, &now);
	return now.tv_sec * 1000ULL + now.tv_nsec / 1000000;
}

/* By its cookie, since a namespace that is made later may get the inode of this one. */
struct text state_file(const char *ending)
{
	int fd = socket(AF_NETLINK, SOCK_RAW | SOCK_CLOEXEC, NETLINK_ROUTE);
	socklen_t len = sizeof(u64);
	struct text path;
	u64 cookie = 0;

	if (fd >= 0) {
		getsockopt(fd, SOL_SOCKET, SO_NETNS_COOKIE, &cookie, &len);
		close(fd);
	}
	snprintf(path.s, sizeof(path.s), RUN_DIR "/restart-%llu.%s", cookie, ending);
	return path;
}

bool state_exists(void)
{
	return !access(state_file("state").s, F_OK);
}

void state_remove(void)
{
	unlink(state_file("state").s);
}

void state_add_record(struct state *state, struct isis_cursor attributes)
{
	state->records = array_grow(state->records, state->record_count, sizeof(attributes));
	state->records[state->record_count++] = attributes;
}

/* That of Ethernet and zlib. */
static u32 crc32_of(const u8 *bytes, size_t len)
{
	static u32 table[256];
	u32 crc, i, bit;

	for (i = 0; i < ARRAY_SIZE(table) && !table[ARRAY_SIZE(table) - 1]; i++) {
		for (crc = i, bit = 0; bit < 8; bit++)
			crc = crc >> 1 ^ (crc & 1 ? 0xedb88320 : 0);
		table[i] = crc;
	}
	for (crc = UINT32_MAX; len; len--)
		crc = table[(crc ^ *bytes++) & 0xff] ^ crc >> 8;
	return ~crc;
}

static void read_boot_id(char id[BOOT_ID_LEN])
{
	int fd = open(BOOT_ID, O_RDONLY | O_CLOEXEC);

	if (fd < 0 || read(fd, id, BOOT_ID_LEN) != BOOT_ID_LEN)
		memset(id, 0, BOOT_ID_LEN);
	if (fd >= 0)
		close(fd);
}

/* Takes the checksum of all from @start up to the cursor. */
static bool take_checksum(struct isis_cursor *c, const u8 *start)
{
	u32 wanted = crc32_of(start, c->pos - start), crc;

	return isis_cursor_u32(c, &crc) && crc == wanted;
}

static bool take_footprint(struct isis_cursor *c, struct footprint *footprint)
{
	bool ok = isis_cursor_bytes(c, footprint->vrf, IFNAMSIZ) && !footprint->vrf[IFNAMSIZ - 1] &&
		  isis_cursor_u32(c, &footprint->table) && isis_cursor_u32(c, &footprint->metric) &&
		  isis_cursor_u32(c, &footprint->protocol);
	int i;

	for (i = 0; ok && i < LABEL_BLOCKS; i++)
		ok = isis_cursor_u32(c, &footprint->labels[i][0]) &&
		     isis_cursor_u32(c, &footprint->labels[i][1]);
	return ok;
}

/* This part is the same in every version, so that any release can clean up after any other. */
static bool take_footprints(struct isis_cursor *c, struct footprints *footprints)
{
	struct isis_cursor magic;
	struct footprint footprint;
	const u8 *start = c->pos;
	u32 count;

	if (!isis_cursor_take(c, MAGIC_LEN, &magic) ||
	    !isis_cursor_equal(magic, cursor_of_string(MAGIC)) || !isis_cursor_u32(c, &count))
		return false;
	while (count--) {
		if (!take_footprint(c, &footprint))
			return false;
		footprints_add(footprints, &footprint);
	}
	return take_checksum(c, start);
}

static enum state_verdict take_body(struct isis_cursor *c, const u8 *start, struct state *state)
{
	char boot_id[BOOT_ID_LEN], this_boot[BOOT_ID_LEN];
	struct isis_cursor record;
	u32 version, len;

	if (!isis_cursor_u32(c, &version))
		return STATE_DAMAGED;
	if (version != FORMAT_VERSION)
		return STATE_UNKNOWN_VERSION;
	if (!isis_cursor_bytes(c, boot_id, sizeof(boot_id)) ||
	    !isis_cursor_uint(c, sizeof(u64), &state->saved_ms) ||
	    !isis_cursor_uint(c, sizeof(u64), &state->expires_ms))
		return STATE_DAMAGED;
	while (c->left > sizeof(u32)) {
		if (!isis_cursor_u32(c, &len) || len % NLA_ALIGNTO || len > RECORD_LEN_MAX ||
		    !isis_cursor_take(c, len, &record))
			return STATE_DAMAGED;
		state_add_record(state, record);
	}
	if (!take_checksum(c, start))
		return STATE_DAMAGED;
	read_boot_id(this_boot);
	if (memcmp(boot_id, this_boot, sizeof(boot_id)) != 0)
		return STATE_OTHER_BOOT;
	return state_now_ms() >= state->saved_ms && state_now_ms() < state->expires_ms ?
		       STATE_FRESH : STATE_STALE;
}

void state_parse(struct state *state, struct isis_cursor bytes)
{
	const u8 *start = bytes.pos;

	*state = (struct state){ STATE_DAMAGED };
	state->has_footprints = take_footprints(&bytes, &state->footprints);
	if (state->has_footprints)
		state->verdict = take_body(&bytes, start, state);
	else
		state->footprints.count = 0;
	if (state->verdict != STATE_FRESH)
		state->record_count = 0;
}

/* One that another user could have written is not believed. */
int state_read(struct state *state)
{
	int fd = open(state_file("state").s, O_RDONLY | O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK);
	struct stat file;
	ssize_t len = 0;
	u8 *bytes = NULL;

	*state = (struct state){};
	if (fd < 0 && errno != ELOOP)
		return errno == ENOENT || errno == ENOTDIR ? 0 : -errno;
	if (fd >= 0 && !fstat(fd, &file) && S_ISREG(file.st_mode) && file.st_uid == geteuid() &&
	    !(file.st_mode & (S_IWGRP | S_IWOTH)) && file.st_size <= FILE_LEN_MAX) {
		bytes = array_new(file.st_size + 1, 1);
		len = read(fd, bytes, file.st_size);
	}
	if (fd >= 0)
		close(fd);
	state_parse(state, isis_cursor_of(bytes, len < 0 ? 0 : len));
	state->bytes = bytes;
	return 0;
}

static void put_checksum(struct isis_writer *w)
{
	assert(w->data);
	isis_put_u32(w, crc32_of(w->data, w->len));
}

static void put_state(struct isis_writer *w, const struct state *state)
{
	const struct isis_cursor *record;
	const struct footprint *each;
	char boot_id[BOOT_ID_LEN];
	int i;

	isis_put_bytes(w, MAGIC, MAGIC_LEN);
	isis_put_u32(w, state->footprints.count);
	footprints_for_each(each, &state->footprints) {
		isis_put_bytes(w, each->vrf, IFNAMSIZ);
		isis_put_u32(w, each->table);
		isis_put_u32(w, each->metric);
		isis_put_u32(w, each->protocol);
		for (i = 0; i < LABEL_BLOCKS; i++) {
			isis_put_u32(w, each->labels[i][0]);
			isis_put_u32(w, each->labels[i][1]);
		}
	}
	put_checksum(w);

	read_boot_id(boot_id);
	isis_put_u32(w, FORMAT_VERSION);
	isis_put_bytes(w, boot_id, sizeof(boot_id));
	isis_put_uint(w, sizeof(u64), state->saved_ms);
	isis_put_uint(w, sizeof(u64), state->verdict == STATE_FRESH ? state->expires_ms : 0);
	state_for_each_record(record, state) {
		isis_put_u32(w, record->left);
		isis_put_bytes(w, record->pos, record->left);
	}
	put_checksum(w);
}

static int write_whole(int fd, struct isis_cursor bytes)
{
	ssize_t len;

	while (bytes.left) {
		len = write(fd, bytes.pos, bytes.left);
		if (len < 0)
			return -errno;
		isis_cursor_skip(&bytes, len);
	}
	return 0;
}

/* It need not outlive a crash of the machine, so nothing is synced. */
int state_write(const struct state *state)
{
	size_t size = FIXED_LEN + state->footprints.count * FOOTPRINT_LEN;
	struct text temporary = state_file("XXXXXX");
	const struct isis_cursor *record;
	int fd = mkostemp(temporary.s, O_CLOEXEC), err;
	struct isis_writer w;

	if (fd < 0)
		return -errno;
	state_for_each_record(record, state)
		size += sizeof(u32) + record->left;
	w = isis_writer_of(array_new(size, 1), size);
	put_state(&w, state);
	err = size > FILE_LEN_MAX ? -EFBIG : write_whole(fd, cursor_of_writer(&w));
	if (close(fd) && !err)
		err = -errno;
	if (!err && rename(temporary.s, state_file("state").s))
		err = -errno;
	if (err)
		unlink(temporary.s);
	free(w.data);
	return err;
}

void state_free(struct state *state)
{
	free(state->footprints.items);
	free(state->records);
	free(state->bytes);
	*state = (struct state){};
}
