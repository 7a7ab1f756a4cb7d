// SPDX-License-Identifier: GPL-2.0
#include <arpa/inet.h>
#include <ctype.h>

#include "lib/scan.h"
#include "lib/util.h"

static int digit_value(char c)
{
	if (c >= '0' && c <= '9')
		return c - '0';
	return isxdigit((u8)c) ? tolower((u8)c) - 'a' + 10 : -1;
}

/* Not strtoul(), which takes signs, spaces and octal. Returns how many digits it read. */
static size_t read_digits(const char **text, int base, u64 *value)
{
	size_t count = 0;
	int digit;

	for (*value = 0; (digit = digit_value(**text)) >= 0 && digit < base; (*text)++, count++)
		if (__builtin_mul_overflow(*value, base, value) ||
		    __builtin_add_overflow(*value, digit, value))
			return 0;
	return count;
}

static bool skip_0x(const char **text)
{
	bool found = !strncasecmp(*text, "0x", 2);

	*text += found ? 2 : 0;
	return found;
}

bool scan_u64(const char *word, u64 *value)
{
	int base = skip_0x(&word) ? 16 : 10;

	return read_digits(&word, base, value) && !*word;
}

bool scan_u32(const char *word, u32 *value)
{
	u64 wide;

	if (!scan_u64(word, &wide) || wide > UINT32_MAX)
		return false;
	*value = wide;
	return true;
}

/* 16000-23999 */
bool scan_range(const char *word, u32 *first, u32 *last)
{
	u64 wide;

	if (!read_digits(&word, 10, &wide) || *word != '-' || !scan_u32(word + 1, last) ||
	    wide > *last)
		return false;
	*first = wide;
	return true;
}

/* A table of these ends with a NULL suffix. */
struct unit {
	const char *suffix;
	u64 size;
};

/* A decimal number and its unit. It must come to a whole number of the smallest unit. */
static bool scan_quantity(const char *word, const struct unit *unit, u64 *value)
{
	u64 whole, fraction = 0;
	size_t places = 0;

	if (!read_digits(&word, 10, &whole))
		return false;
	if (*word == '.') {
		word++;
		places = read_digits(&word, 10, &fraction);
		if (!places)
			return false;
	}
	while (unit->suffix && strcasecmp(word, unit->suffix) != 0)
		unit++;
	if (!unit->suffix || __builtin_mul_overflow(fraction, unit->size, &fraction))
		return false;
	for (; places; places--, fraction /= 10)
		if (fraction % 10)
			return false;
	return !__builtin_mul_overflow(whole, unit->size, value) &&
	       !__builtin_add_overflow(*value, fraction, value);
}

/* 250ms, 1.5s; a bare number is seconds. */
bool scan_time(const char *word, u64 *us)
{
	static const struct unit units[] = {
		{ "us", 1 }, { "ms", USEC_PER_MSEC }, { "s", USEC_PER_SEC }, { "", USEC_PER_SEC },
		{ "min", 60 * USEC_PER_SEC }, { "h", 3600 * USEC_PER_SEC },
		{}
	};

	return scan_quantity(word, units, us);
}

/* As in tc(8): 10gbit, 2.5Gbit; "bps" is bytes a second, and a bare number bits. */
bool scan_rate(const char *word, u64 *bits_per_second)
{
	static const struct unit units[] = {
		{ "", 1 }, { "bit", 1 }, { "bps", 8 },
		{ "kbit", 1000 }, { "kbps", 8000 },
		{ "mbit", 1000000 }, { "mbps", 8000000 },
		{ "gbit", 1000000000 }, { "gbps", 8000000000 },
		{ "tbit", 1000000000000 }, { "tbps", 8000000000000 },
		{ "kibit", 1ULL << 10 }, { "kibps", 8ULL << 10 },
		{ "mibit", 1ULL << 20 }, { "mibps", 8ULL << 20 },
		{ "gibit", 1ULL << 30 }, { "gibps", 8ULL << 30 },
		{ "tibit", 1ULL << 40 }, { "tibps", 8ULL << 40 },
		{}
	};

	return scan_quantity(word, units, bits_per_second);
}

/* Pairs of digits, with a dot or a colon between pairs if you like. They must fit @bytes. */
bool scan_hex(const char *word, struct isis_writer *bytes)
{
	skip_0x(&word);
	while (*word) {
		if (bytes->len && (*word == '.' || *word == ':'))
			word++;
		if (digit_value(word[0]) < 0 || digit_value(word[1]) < 0)
			return false;
		isis_put_u8(bytes, digit_value(word[0]) * 16 + digit_value(word[1]));
		word += 2;
	}
	return !bytes->overflow;
}

bool scan_address(const char *word, struct isis_prefix *host)
{
	enum isis_family family = strchr(word, ':') ? ISIS_IPV6 : ISIS_IPV4;

	*host = (struct isis_prefix){ .family = family, .len = isis_family_bits(family) };
	return inet_pton(family == ISIS_IPV6 ? AF_INET6 : AF_INET, word, host->addr) == 1;
}

/* A bare address is a host prefix. @host_bits says whether bits past the length were cleared. */
bool scan_prefix(const char *word, struct isis_prefix *prefix, bool *host_bits)
{
	size_t address_len = strcspn(word, "/");
	char address[INET6_ADDRSTRLEN] = "";
	struct isis_prefix host;
	u32 len;

	if (address_len >= sizeof(address))
		return false;
	memcpy(address, word, address_len);
	if (!scan_address(address, &host))
		return false;
	len = host.len;
	if (word[address_len] && (!scan_u32(word + address_len + 1, &len) || len > host.len))
		return false;
	isis_prefix_set(prefix, host.family, host.addr, len);
	*host_bits = memcmp(prefix->addr, host.addr, sizeof(host.addr)) != 0;
	return true;
}

/* RFC 3629 3. False for a sequence that is cut short or longer than it need be. */
bool scan_utf8(struct isis_cursor *c, u32 *code)
{
	static const u32 smallest[] = { 0, 0x80, 0x800, 0x10000 };
	unsigned int more, i;
	u8 byte;

	if (!isis_cursor_u8(c, &byte) || (byte & 0xc0) == 0x80 || byte >= 0xf8)
		return false;
	more = (byte >= 0xc0) + (byte >= 0xe0) + (byte >= 0xf0);
	*code = byte & (0x7fU >> more);
	for (i = 0; i < more; i++) {
		if (!isis_cursor_u8(c, &byte) || (byte & 0xc0) != 0x80)
			return false;
		*code = *code << 6 | (byte & 0x3f);
	}
	return *code >= smallest[more];
}
