// A table of several materials is refused until one is chosen. One material's rows are averaged.
#include <string>
#include <utility>

#include "samples.hpp"

using namespace cloak;
using namespace cloak::literals;

TEST_CASE("several materials need select") {
  for (const auto& [text, choice] : {
           std::pair{"tissue,f (GHz),eps\nfat,1,5\nfat,2,5\nlean,1,60\nlean,2,50\n", "Lean"},
           {"tissue,f (GHz),eps\nfat,3,5\nlean,1,60\nlean,2,50\n", "lean"},
           {"Tissue name,f (GHz),eps\nfat,1,5\n,2,5\n\"Skin, dry\",1,60\n,2,50\n", "Skin, dry"},
           {"f (GHz) eps what\n1 5 a\n1 60 b\n2 5 a\n2 50 b\n", "b"},
           {"sample,f (GHz),eps\nCO,0.9,61\nCO,1.6,55\nCO,2.1,49\nCo,1,60\nCo,2,50\n", "Co"},
           {"name,f (GHz),eps\nb,1,60\na,1.2,5\nb,2,50\na,2.2,5\n", "b"},
           {"f (GHz),e1 5%,e2 5%,e1 9%,e2 9%\n1,5,1,60,0\n2,5,1,50,0\n", "9%"},
           {"T (C),f (GHz),eps\n20.0,1,61\n20.0,2,51\n25.0,1,60\n25.0,2,50\n", "25"},
           {"f (GHz),eps,T (K)\n1,61,293\n2,51,293\n1,60,298\n2,50,298\n", "298"},
           {"liquid,T,f (GHz),eps\noil,25,1,2\nwater,20,1,9\nwater,25,1,60\nwater,25,2,50\n",
            "water, 25"},
           {"f (GHz),fat_eps,lean_eps\n1,5,60\n2,5,50\n", "lean"},
           {"f (GHz)\te1 Model\te2 Model\te1 Ref.\te2 Ref.\n1\t5\t1\t60\t0\n2\t5\t1\t50\t0\n",
            "Ref."},
           {"f (GHz),eps_1 A,f (GHz),eps_1 B\n7,5,1,60\n8,5,2,50\n9,5,,\n", "B"},
           {"f (GHz),eps\n# fat\n1,5\n2,5\n# lean meat\n1,60\n2,50\n", "lean"},
           {"f (GHz),eps\nlean\n1,60\n2,50\nfat\n1,5\n2,5\n", "lean"},
           {"Fat and lean\nfat\nf (GHz),eps\n1,5\n\nlean\nf (GHz),eps\n1,60\n2,50\n", "lean"},
       }) {
    const std::string table = text;
    const MaterialFileOptions options{.select = choice};
    CAPTURE(table);
    CHECK_REFUSED(material(table), "select");
    CHECK_NOTHROW(check_near(material(table, options).at(1.5_GHz).eps.r, 55));
    CHECK_REFUSED(material(table, {.select = "bone"}), "select names 'bone'");
  }
  const std::string tissues = "tissue,f (GHz),eps\nfat,1,5\nlean,1,60\n";
  CHECK_REFUSED(material(tissues), "the column 'tissue' has 'fat' and 'lean'");
  CHECK_REFUSED(material(tissues, {.select = "le"}), "it has only 'fat' and 'lean'");
  CHECK(material(tissues, {.select = "fat"}).warnings().empty());
  check_holds(warnings_of(material(tissues + "fat.,2,5\n", {.select = "fat"})), "'fat.' are not");
  CHECK_REFUSED(material("f (GHz),eps\n1,5\n2,5\n1,60\n2,50\n"), "the rows start again");
  CHECK_REFUSED(material("a,1,5\nb,1,60\n", {.columns = "-, f (GHz), eps"}), "select");
}

TEST_CASE("one material's repeated rows are averaged, with a warning") {
  for (const std::string text : {
           "f (GHz),eps\n1,50\n1,60\n2,40\n",
           "f (GHz),eps\n1,54\n2,40\n1,56\n2,41\n",
           "f (GHz),eps\n# run 1\n1,50\n2,40\n# run 2\n1,60\n2,45\n",
           "run,f (GHz),eps\n1,1,40\n1,2,30\n2,1,70\n2,2,60\n",
           "tissue,f (GHz),eps\nlean,1,50\nLean,1,60\n",
           "T (C),f (GHz),eps\n22.1,1,54\n22.1,2,40\n22.4,1,56\n22.4,2,41\n",
           "f (GHz),eps,std,operator\n1,50,1,A\n2,40,1,A\n1,60,2,B\n2,41,2,B\n",
       }) {
    CAPTURE(text);
    CHECK_NOTHROW(check_near(material(text).at(1_GHz).eps.r, 55));
    CHECK_NOTHROW(check_holds(warnings_of(material(text)), "are averaged"));
  }
  // Names of lines, and sources that cover a band each, are no materials.
  check_near(index_of(material("name,wl (nm),n\nF,486,1.52\nd,588,1.51\n"), 588_nm), 1.51);
  check_near(material("type,f (GHz),eps\nraw,1,4\nfit,2,5\nraw,3,6\nfit,4,7\n").at(2_GHz).eps.r, 5);
  check_near(material("sample,f (GHz),eps\nX,8,5\nX,12,4\nKu,13,4\nKu,18,3\n").at(18_GHz).eps.r, 3);
}
