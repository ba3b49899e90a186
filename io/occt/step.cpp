/* STEP: a file, and those that its assembly links to. OpenCASCADE would follow links itself, but
 * not into a packed file or one marked as AP242, and round a cycle until its stack overflowed. */
#include "io/occt/step.h"
#include "io/occt/process_state.h"

#include "io/occt/names.h"
#include "io/occt/nesting.h"
#include "io/occt/readers.h"

#include <Interface_EntityIterator.hxx>
#include <STEPCAFControl_ExternFile.hxx>
#include <STEPConstruct_ExternRefs.hxx>
#include <StepBasic_ProductDefinition.hxx>
#include <TCollection_HAsciiString.hxx>
#include <TransferBRep.hxx>
#include <Transfer_TransientProcess.hxx>
#include <XSControl_TransferReader.hxx>
#include <XSControl_WorkSession.hxx>

#include <algorithm>
#include <map>
#include <sstream>

namespace {

std::vector<Entity> list_of(const Interface_EntityIterator &entities) {
    std::vector<Entity> list;
    for (; entities.More(); entities.Next()) {
        list.push_back(entities.Value());
    }
    return list;
}

struct Link {
    Entity product;
    std::string name; /* of the file */
};

/* Lists the links, and tells OpenCASCADE that it has read those files already. */
std::vector<Link> take_links(STEPCAFControl_Reader &reader) {
    using Files = NCollection_DataMap<TCollection_AsciiString, Handle(STEPCAFControl_ExternFile)>;
    auto &files = const_cast<Files &>(reader.ExternFiles());
    STEPConstruct_ExternRefs references(reader.Reader().WS());
    references.LoadExternRefs();
    std::vector<Link> links;
    for (int i = 1; i <= references.NbExternRefs(); i++) {
        const char *name = references.FileName(i);
        if (name && *name && references.ProdDef(i)) {
            const Handle(STEPCAFControl_ExternFile) empty = new STEPCAFControl_ExternFile;
            empty->SetName(new TCollection_HAsciiString(name));
            files.Bind(name, empty);
            links.push_back({references.ProdDef(i), unescape_bytes(name)});
        }
    }
    return links;
}

/* A file after the transfer, with its entities freed. */
struct Transferred {
    Handle(TDocStd_Document) document = make_document();
    std::vector<ContextStyle> styles;
    /* Each empty product that has links, and the files that they name. */
    std::vector<std::pair<TDF_Label, std::vector<std::string>>> links;
};

void locate_links(const STEPCAFControl_Reader &reader, const std::vector<Link> &links,
                  Transferred &result) {
    NCollection_DataMap<TDF_Label, size_t, LabelHasher> places;
    for (const auto &[product, name] : links) {
        const TopoDS_Shape shape = shape_of(reader.Reader(), product);
        const TDF_Label *label = reader.GetShapeLabelMap().Seek(shape);
        /* For a product that has a shape here, the link is only to a document about it. */
        if (label && shape.ShapeType() == TopAbs_COMPOUND && shape.NbChildren() == 0) {
            if (!places.IsBound(*label)) {
                places.Bind(*label, result.links.size());
                result.links.push_back({*label, {}});
            }
            result.links[places.Find(*label)].second.push_back(name);
        }
    }
}

Transferred transfer(const kwi_cad_file &file, const Report &report) {
    Transferred result;
    STEPCAFControl_Reader reader;
    /* From 7.7 on it would make faces of meshes, with no surface. They are counted apart. */
    const ScopedSetting no_meshes("read.step.tessellated", 0);
    reader.SetGDTMode(false);
    reader.SetViewMode(false);
    reader.SetPropsMode(false);
    reader.SetMatMode(false);
    reader.SetLayerMode(false);
    const std::string_view text(file.bytes, file.size);
    {
        std::istringstream stream(file.is_utf8 ? std::string(text) : escape_bytes(text));
        if (reader.ChangeReader().ReadStream(file.path, stream) != IFSelect_RetDone) {
            throw Refusal{KW_ERROR_FORMAT, "the file is broken: its text is not valid STEP"};
        }
    }
    check_step_nesting(reader.Reader());
    const std::vector<Link> links = take_links(reader);
    repair_styles(reader.Reader());
    std::vector<ContextStyle> styles = take_context_styles(reader.Reader());
    reader.Transfer(result.document);
    report_step_losses(reader.Reader(), text, report);
    locate_links(reader, links, result);
    for (ContextStyle &style : styles) {
        if (locate_context_style(reader, style)) {
            result.styles.push_back({{}, {}, style.colors, style.path, style.shape});
        }
    }
    return result;
}

class StepFiles {
  public:
    StepFiles(const kwi_cad_request &given, ProductGraph &target) : request(given), graph(target) {
    }

    /* `name` is "" for the file that was opened. */
    Product &read(const kwi_cad_file &file, const std::string &name) {
        const std::string path = file.path; /* the next link overwrites `file` */
        const Transferred content = transfer(file, {request, name});
        DocumentReader reader(graph);
        open_paths.push_back(path);
        for (const auto &[label, names] : content.links) {
            if (Product *linked = read_first_of(names, {request, name})) {
                reader.link(label, *linked);
            }
        }
        open_paths.pop_back();
        Product &product = reader.read(content.document);
        for (const ContextStyle &style : content.styles) {
            reader.add_override(style.path, {style.shape, style.colors});
        }
        return *(finished[path] = &product);
    }

  private:
    const kwi_cad_request &request;
    ProductGraph &graph;
    std::vector<std::string> open_paths; /* the chain of links that leads to the present file */
    std::map<std::string, Product *> finished;

    /* NULL, with the cause, for a file that is missing or broken. */
    Product *read_linked(const std::string &name, std::string &cause) {
        kwi_cad_file file{};
        const kw_status status =
            request.read_link(request.user, open_paths.back().c_str(), name.c_str(), &file);
        if (status == KW_ERROR_MEMORY || status == KW_ERROR_LIMIT) {
            require(request, status);
        }
        if (status != KW_OK) {
            cause = request.error->message;
            return nullptr;
        }
        if (const auto known = finished.find(file.path); known != finished.end()) {
            return known->second;
        }
        if (file.path == open_paths.back()) {
            return nullptr; /* some writers name the file that a product is in, even if empty */
        }
        if (std::find(open_paths.begin(), open_paths.end(), file.path) != open_paths.end()) {
            throw Refusal{KW_ERROR_FORMAT, "the file is broken: " + name + " is a part of itself"};
        }
        if (open_paths.size() >= KW_MAX_PART_DEPTH) {
            throw Refusal{KW_ERROR_LIMIT, name + " is linked past the limit of " +
                                              std::to_string(KW_MAX_PART_DEPTH) + " deep"};
        }
        const size_t depth = open_paths.size();
        try {
            return &read(file, name);
        } catch (const Refusal &refusal) {
            if (open_paths.size() > depth) {
                throw; /* it is about the links further down */
            }
            cause = name + ": " + refusal.cause;
            if (refusal.status != KW_ERROR_FORMAT) {
                throw Refusal{refusal.status, cause};
            }
            return nullptr;
        }
    }

    /* A product may also link to its drawing, or to its model in a CAD system's own format. */
    Product *read_first_of(const std::vector<std::string> &names, const Report &report) {
        std::string cause;
        for (const std::string &name : names) {
            if (Product *product = read_linked(name, cause)) {
                return product;
            }
        }
        if (!cause.empty()) {
            report.lose(KWI_CAD_LINK, cause);
        }
        return nullptr;
    }
};

} // namespace

std::vector<Entity> references_of(const Interface_Graph &graph, const Entity &entity) {
    return list_of(graph.Shareds(entity));
}

std::vector<Entity> users_of(const Interface_Graph &graph, const Entity &entity) {
    return list_of(graph.Sharings(entity));
}

TopoDS_Shape shape_of(const XSControl_Reader &reader, const Entity &entity) {
    const Handle(Transfer_TransientProcess) results =
        reader.WS()->TransferReader()->TransientProcess();
    const Handle(Transfer_Binder) result = results && entity ? results->Find(entity) : nullptr;
    return result ? TransferBRep::ShapeResult(result) : TopoDS_Shape();
}

const Product &read_step(const kwi_cad_request &request, ProductGraph &graph) {
    return StepFiles(request, graph).read(request.file, "");
}
