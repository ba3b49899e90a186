#include "io/occt/report.h"

#include "io/occt/versions.h"

#include "io/occt/names.h"

#include <Interface_InterfaceModel.hxx>
#include <OSD_Exception.hxx>
#include <OSD_Signal.hxx>
#include <TCollection_HAsciiString.hxx>

#include <algorithm>
#include <cstring>

void require(const kwi_cad_request &request, kw_status status) {
    if (status != KW_OK) {
        throw Refusal{status, request.error->message};
    }
}

void Report::lose(kwi_cad_loss kind, const std::string &cause) const {
    const std::string place = file.empty() ? "" : "in " + file + ": ";
    request.lose(request.user, kind, (place + unescape_bytes(cause)).c_str());
}

std::string cause_of(const Standard_Failure &failure) {
    if (dynamic_cast<const OSD_Signal *>(&failure) ||
        dynamic_cast<const OSD_Exception *>(&failure)) {
        return "OpenCASCADE crashed on its data";
    }
    const char *message = failure.GetMessageString();
    return message && *message ? message : type_name_of(failure);
}

std::string place_of(const XSControl_Reader &reader, const Handle(Standard_Transient) & entity) {
    return reader.Model()->StringLabel(entity)->ToCString();
}

/* From the name of its class, such as StepGeom_CylindricalSurface. */
std::string describe_entity(const XSControl_Reader &reader,
                            const Handle(Standard_Transient) & entity) {
    const std::string_view type = entity->DynamicType()->Name();
    std::string words = "the";
    for (const char letter : type.substr(type.find('_') + 1)) {
        const bool is_capital = letter >= 'A' && letter <= 'Z';
        words += is_capital ? " " : "";
        words += is_capital ? static_cast<char>(letter - 'A' + 'a') : letter;
    }
    if (const size_t at = words.find("b spline"); at != std::string::npos) {
        words.replace(at, 2, "B-");
    }
    /* The class of a complex entity joins all its types. The first will do. */
    return words.substr(0, words.find(" and ")) + " " + place_of(reader, entity);
}

bool has_any(std::string_view text, Words words) {
    return std::any_of(words.begin(), words.end(), [&](std::string_view word) {
        return text.find(word) != std::string_view::npos;
    });
}

const char *first_fault(const Handle(Interface_Check) & check, Words harmless) {
    for (int i = 1; i <= check->NbFails(); i++) {
        if (const char *fault = check->CFail(i); !has_any(fault, harmless)) {
            return fault + std::strspn(fault, " ");
        }
    }
    return nullptr;
}
