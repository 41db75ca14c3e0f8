"""asmpdp8 --dialect pald. The words are those of DEC's PAL-D, DEC-D8-ASAC."""

from tests.tools.pdp8_words import Pdp8Test


class PalD(Pdp8Test):
    flags = ("--dialect", "pald")

    def test_what_follows_a_first_symbol_and_a_blank_is_worked_out_by_itself(self):
        self.check("*3410\nCDF .-.", "3410: 6201")
        self.check("X=7200\nCLA 200-200\nCLA CLL 100-100\nX 200-200", "7200 7300 7200")
        self.check("3 1-1\n4+4 4+4 4\nCLA+1 1+1\n1+CLA 1+1", "2 24 7202 7202")
        self.check("X=20\nTAD X -1", "1777 377: 7777", warning="blank before this sign means OR")

    def test_it_is_an_address_after_a_permanent_symbol(self):
        self.check("X=4400\nY=6000\nFIXTAB\n*400\nX 500\nY 500\nX 200",
                   "400: 4700 6300 4777 577: 200")
        self.check("TAD=2000\n*400\nTAD 500", "400: 2300")
        self.check("*401\nCLA .", "401: 7201", warning="takes this for an address")
        self.check("DTRA 500", "6777 377: 500", warning="takes this for an address")
        self.check("X=4400\n*400\nX 500", "400: 4500", warning="or use FIXTAB")
        self.check("TAD=1000\n*400\nTAD 500", "400: 1300")
        self.check("FADD=1000\nFADD I 30", "1030", warning="drops this I")

    def test_but_not_if_it_has_one_itself(self):
        self.check("TAD TAD 30", "1030", warning="takes it for no address")
        self.check("X=1000\nFIXTAB\nJMP X+1", "5001", warning="takes it for no address")
        self.check("X=1000\nJMP X+1", "5777 377: 1001")

    def test_the_last_operator_counts(self):
        self.check("JMP . -1\nDCA . +2\n1+-1\n+1\n1 ! 2", "5177 3203 0 1 3")
        for source, word in (("*410\nTAD .+ 10", "410: 1210"), ("5 - 1", "5"), ("7& 2", "7"),
                             ("5--1", "4"), ("5-+1", "6"), ("5-", "5")):
            self.check(source, word, warning="PAL-D drops this")
        self.check(".5\n5.", "205 205")

    def test_i_and_z(self):
        self.check("TAD 300+1 I\nTAD I I 300\nTAD Z I 30\nJMP I", "1701 1700 1430 5400")
        self.check("I TAD 300\nI\nZ\n7", "1300 7", warning="drops this I")
        self.check("TAD Z 300", "1300", warning="ignores Z")
        self.refused("TAD I 500", "cannot go through a link")

    def test_literals(self):
        self.check("TAD (1)+1", "1377 377: 2")
        self.check("TAD(5\nTAD I(6\nTAD (5\n1)", "176: 6 5 1177 1576 1377 1 377: 5")
        self.check("TAD 1+(5", "1377 377: 5", warning="a literal's address is ORed in")

    def test_page_always_goes_on(self):
        self.check("*377\n1\nPAGE\n2", "377: 1 600: 2")
        self.check("PAGE\n1\nPAGE\nPAGE\n2\n*7600\nPAGE\n3", "400: 1 1000: 2 0: 3")

    def test_a_star_always_sets_the_origin(self):
        self.check("X=100\nTAD X * 3\n7", "3: 7", warning="this * sets the origin")
        self.check("1\nTAD (2 $\n3", "1", warning="this $ ends the program")

    def test_the_radix(self):
        self.check("DECIMAL 10\nTAD (OCTAL 10\nDECIMAL;10\nOCTAL PAGE\n10",
                   "12 1377 12 377: 10 10")
        self.check("8\n19", "10 21", warning="this is no octal number")

    def test_a_statement_may_follow_a_text(self):
        self.check("TEXT /A/ 5", "100 5")

    def test_it_neither_multiplies_nor_divides(self):
        for source in ("2^3", "6%2"):
            self.refused(source, "neither multiplies nor divides")

    def test_an_assignment_needs_its_symbols_above(self):
        self.refused("A=B\nB=1", "needs B to be defined above")
        self.check("B=1\nA=B\nA", "1")

    def test_the_later_pseudo_operations_and_instructions_are_plain_names(self):
        self.check("ZBLOCK, DUBL\nDUBL, IFDEF\nIFDEF=5", "201 5")
        self.check("*400\nJMP BSW\nBSW, CAF\nCAF, 0", "400: 5201 402 0")
        self.refused("CLA, 0", "already defined, as an instruction")

    def test_a_field_is_ored_in(self):
        self.check("CDF 20; CDF 2; TEXT QJOJOQ", "6221 6203 1217 1217 0", warning="written 20")


class BeyondPalD(Pdp8Test):
    flags = ("--dialect", "pald")

    def test_what_it_lacks_is_accepted(self):
        self.check("FIXMRI X=1000\n*400\nx 500\nBSW\nTEXT/A/\nPAGE 3\n1",
                   "400: 1300 7002 100 600: 1")
        self.check("*400\nDEAL, JMP DEAL", "400: 5200")
        self.check("DVI=7407\nCLA MQL\nMQL DVI", "7621 7427")
        self.check("TEXT  /A/", "100", warning="would take this second blank")

    def test_bad_expressions(self):
        for source, message in (("A=", "is missing here"), ("*-", "is missing here"),
                                ("1#2", "'#' is out of place"), ('"é', "ASCII"),
                                ('"', "out of place"),
                                ("1!(#", "out of place"),
                                ("1<2", "should have ended"), ("TAD PAGE", "has no value")):
            self.refused(source, message)

    def test_the_depth(self):
        self.check("CLA " * 99 + "CLL", "7300")
        self.refused("CLA " * 100 + "CLL", "limit of 100 parts")
