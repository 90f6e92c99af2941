// Times CGAL's analysis of one square-free plane curve.
//
// Each line of the input is a term: an integer, the power of x and the power of y. The output is the
// seconds that the analysis took, and the number of points on its vertical lines.

#include <CGAL/config.h>

#include <CGAL/Algebraic_kernel_d_2.h>
#include <CGAL/Exponent_vector.h>
#include <CGAL/Gmpz.h>
#include <CGAL/Polynomial_traits_d.h>

#include <chrono>
#include <iostream>
#include <string>
#include <utility>
#include <vector>

using Kernel = CGAL::Algebraic_kernel_d_2<CGAL::Gmpz>;
using Polynomial = Kernel::Polynomial_2;

Polynomial read_polynomial(std::istream& input) {
    std::vector<std::pair<CGAL::Exponent_vector, CGAL::Gmpz>> terms;
    std::string coefficient;
    for (int i, j; input >> coefficient >> i >> j;) {
        terms.emplace_back(CGAL::Exponent_vector(i, j), CGAL::Gmpz(coefficient));
    }
    return CGAL::Polynomial_traits_d<Polynomial>::Construct_polynomial()(terms.begin(), terms.end());
}

// The analysis is lazy. The topology is known once there is a line at each event and in each interval.
long analyse(const Kernel& kernel, const Polynomial& f) {
    const auto curve = kernel.construct_curve_2_object()(f);
    const int events = curve.number_of_status_lines_with_event();
    long points = 0;
    for (int i = 0; i < events; ++i) {
        points += curve.status_line_at_event(i).number_of_events();
    }
    for (int i = 0; i <= events; ++i) {
        points += curve.status_line_of_interval(i).number_of_events();
    }
    return points;
}

int main() {
    const Polynomial f = read_polynomial(std::cin);
    const Kernel kernel;
    const auto start = std::chrono::steady_clock::now();
    const long points = analyse(kernel, f);
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
    std::cout << taken.count() << ' ' << points << std::endl;
}
