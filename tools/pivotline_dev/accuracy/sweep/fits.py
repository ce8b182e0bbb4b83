"""The sets of instruments that are swept, and the conditions in which sound ones are tried."""

from pivotline_host.simulation import Instruments

FITS = {
    "everything": Instruments(sentences=("HDT", "ROT", "RMC", "VBW")),
    "log-hdt-rot": Instruments(sentences=("HDT", "ROT", "VBW")),
    "transducer-hdt-rot-gnss": Instruments(
        sentences=("HDT", "ROT", "RMC", "VBW"), stern_fields=False
    ),
    "gnss-hdt-rot": Instruments(sentences=("HDT", "ROT", "RMC")),
    "gnss-hdt": Instruments(sentences=("HDT", "RMC")),
    "log": Instruments(sentences=("VBW",)),
}
CONDITIONS = ("calm", "current", "coarse", "seaway")
