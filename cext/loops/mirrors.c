/* Images in the planes of symmetry. */
#include <math.h>

#include "routine.h"

/* Return the points, then their images in any seabed, and then the images of those in y = 0. */
ROUTINE void mirror_images(extent n, const double points[n][3], double depth, bool symmetric,
                           double images[(1 + symmetric) * (1 + (depth < INFINITY))][n][3])
{
    const int levels = 1 + (depth < INFINITY);
    for (int image = 0; image < (1 + symmetric) * levels; image++)
        for (extent i = 0; i < n; i++) {
            images[image][i][0] = points[i][0];
            images[image][i][1] = image < levels ? points[i][1] : -points[i][1];
            images[image][i][2] = image % levels ? -points[i][2] - 2 * depth : points[i][2];
        }
}
