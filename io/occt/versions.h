/* What differs between OpenCASCADE 7.6 and 8.0. */
#ifndef KNOTWORK_IO_OCCT_VERSIONS_H
#define KNOTWORK_IO_OCCT_VERSIONS_H

#include <Standard_Failure.hxx>
#include <Standard_Version.hxx>
#include <TDF_Label.hxx>
#include <TopoDS_Shape.hxx>

#if OCC_VERSION_HEX < 0x070800
#include <TDF_LabelMapHasher.hxx>
#include <TopTools_OrientedShapeMapHasher.hxx>
using LabelHasher = TDF_LabelMapHasher;
using OrientedShapeHasher = TopTools_OrientedShapeMapHasher;
#else
#include <NCollection_DefaultHasher.hxx>
using LabelHasher = NCollection_DefaultHasher<TDF_Label>;
using OrientedShapeHasher = NCollection_DefaultHasher<TopoDS_Shape>;
#endif

inline const char *type_name_of(const Standard_Failure &failure) {
#if OCC_VERSION_HEX < 0x080000
    return failure.DynamicType()->Name();
#else
    return failure.ExceptionType();
#endif
}

#endif
