"""What the pipeline and the tools both need.

files           reading and writing safely; text tables; the template head's anatomy
image_options   the image methods' options
section         the base class of validated options
style           the look of every plot
"""
