from scoring.terms import Term


class Mechanism(Term):
    WEARS = "WEARS", "Wears"
    CRACKS = "CRACKS", "Cracks"
    CORRODES = "CORRODES", "Corrodes"
    LEAKS = "LEAKS", "Leaks"
    BLOCKS = "BLOCKS", "Blocks"
    OVERHEATS = "OVERHEATS", "Overheats"
    LOOSENS = "LOOSENS", "Loosens"
    SHORTS = "SHORTS", "Shorts"
    DEGRADES = "DEGRADES", "Degrades or is contaminated"
    RUNS_UNTRUE = "RUNS_UNTRUE", "Runs out of true"
    STICKS = "STICKS", "Sticks or drifts"


class Family(Term):
    DYNAMIC = "DYNAMIC", "Dynamic"
    PARTICLE = "PARTICLE", "Particle"
    CHEMICAL = "CHEMICAL", "Chemical"
    PHYSICAL = "PHYSICAL", "Physical"
    TEMPERATURE = "TEMPERATURE", "Temperature"
    ELECTRICAL = "ELECTRICAL", "Electrical"
    PROCESS = "PROCESS", "Process readings"
    PRODUCT_QUALITY = "PRODUCT_QUALITY", "Product quality"
    HUMAN_SENSES = "HUMAN_SENSES", "Human senses"


class MachineSize(Term):
    SMALL = "SMALL", "Under 15 kW"
    MEDIUM = "MEDIUM", "15 to 300 kW"
    LARGE = "LARGE", "Over 300 kW"


class Mounting(Term):
    RIGID = "RIGID", "Rigid"
    FLEXIBLE = "FLEXIBLE", "Flexible"
