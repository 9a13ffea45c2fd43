"""The packet's Coq sources: the general proofs once, and a small folder for each certificate that Coq takes.

Each folder's project file lists the general proofs that it needs. They are compiled where they lie, so a
second result does not build them again.
"""

from collections.abc import Iterable, Mapping
from pathlib import Path

from certify.audit.evidence.values import Proof
from certify.audit.report.contents import GENERAL_PROOFS, coq_folder_of
from certify.formal import sources
from certify.formal.development import PRECISIONS, Development
from certify.formal.folder import MAPPING, PROJECT
from certify.formal.translate import prepare


def developments(proofs: Iterable[Proof]) -> dict[str, Development]:
    """Return the Coq text for each certificate that Coq takes, by the certificate's file name."""
    taken = (proof for proof in proofs if proof.coq.status != "unsupported")
    return {proof.file: prepare(proof.data)(PRECISIONS) for proof in taken}


def coq_files(results: Mapping[str, Development]) -> dict[str, bytes]:
    """Return the files by their names in the packet. They include every general proof."""
    texts = {f"{GENERAL_PROOFS}/{name}": text for name, text in sources.general_proof().items()}
    general = f"../{Path(GENERAL_PROOFS).name}"
    mappings = " ".join(MAPPING).replace(" . ", f" {general} "), " ".join(MAPPING)
    for file, result in results.items():
        folder = coq_folder_of(file)
        listed = (
            name if name in result.files else f"{general}/{name}" for name in sources.sources_for(result)
        )
        texts[f"{folder}/{PROJECT}"] = "\n".join([*mappings, *listed, ""])
        texts.update({f"{folder}/{name}": text for name, text in result.files.items()})
    return {name: text.encode() for name, text in texts.items()}


def places_of_sources() -> dict[str, str]:
    """Map the path of each Coq file in the repository to its name in the packet."""
    package = Path(sources.__file__).parent
    return {
        path.relative_to(package.parents[1]).as_posix(): f"{GENERAL_PROOFS}/{path.name}"
        for path in package.rglob("*.v")
    }
