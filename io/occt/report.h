/* How the module gives up on a file, or tells what it has lost and where. */
#ifndef KNOTWORK_IO_OCCT_REPORT_H
#define KNOTWORK_IO_OCCT_REPORT_H

#include "io/occt/bridge.h"

#include <Interface_Check.hxx>
#include <Standard_Failure.hxx>
#include <XSControl_Reader.hxx>

#include <initializer_list>
#include <string>
#include <string_view>

/* Thrown to end the reading. */
struct Refusal {
    kw_status status;
    std::string cause;
};

/* Throws for a callback that has failed. */
void require(const kwi_cad_request &request, kw_status status);

/* Where the losses of one file go. */
struct Report {
    const kwi_cad_request &request;
    std::string file; /* "" for the one that was opened, or a linked file's name */

    void lose(kwi_cad_loss kind, const std::string &cause) const;
};

std::string cause_of(const Standard_Failure &failure);

/* Such as "#12" in STEP, and "D7" in IGES. */
std::string place_of(const XSControl_Reader &reader, const Handle(Standard_Transient) & entity);

/* Such as "the cylindrical surface #12". */
std::string describe_entity(const XSControl_Reader &reader,
                            const Handle(Standard_Transient) & entity);

using Words = std::initializer_list<std::string_view>;

bool has_any(std::string_view text, Words words);

/* The first of OpenCASCADE's complaints that has none of the `harmless` words, or NULL. */
const char *first_fault(const Handle(Interface_Check) & check, Words harmless);

#endif
