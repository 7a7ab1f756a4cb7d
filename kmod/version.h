/* SPDX-License-Identifier: GPL-2.0 */
/* The release, for the module, the tools and the packages. */
#ifndef ISIS_VERSION_H
#define ISIS_VERSION_H

#define ISIS_VERSION "0.1.0"

#endif
